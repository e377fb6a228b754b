import type { Claim } from '../kernel/message-context.js';
import { type SealedWhole, sealWhole } from '../store/keys/sealed.js';
import type { AppendResult, Caller, Write, Outcome } from '../store/writer/write.js';
import type { Participant, WriterTransaction } from '../store/writer/participant.js';
import { decodeReply, type EncodedReply, encodeReply } from './command-codec.js';
import { type Change, type CommandTable, keyOf, subjectsIn } from './command-table.js';
import { Schedule, Unschedule } from './schedule.js';

/** A stored command's right to one successful write. */
export class CommandClaim implements Claim {
  spent = false;

  constructor(readonly id: string) {}

  async spendOn<T>(enqueue: () => Promise<T>): Promise<T> {
    if (this.spent) {
      throw new Error('A stored command may write once. Wrap its writes in transactional().');
    }
    this.spent = true;
    try {
      return await enqueue();
    } catch (error) {
      this.spent = false;
      throw error;
    }
  }
}

interface OpenCommand {
  readonly id: string;
  readonly key: string | null;
  reply: EncodedReply | null;
  /** Whose personal data its write held, and so its reply may. */
  subjects?: readonly string[];
}

type Row = Omit<OpenCommand, 'reply'> & {
  status: string;
  reply: EncodedReply | SealedWhole | null;
};

function claimOf(caller: Caller): CommandClaim | undefined {
  return caller.context.claims?.get(CommandClaim) as CommandClaim | undefined;
}

/**
 * Stored commands in one transaction of the writer. It stores what writes schedule, and lets a
 * stored command write only while its row is there and has no reply, which it sets with the events.
 */
export class CommandWrites implements Participant {
  private open: Map<string, OpenCommand> | undefined;
  private readonly applied: OpenCommand[] = [];
  private readonly changes: Change[] = [];
  private touched = false;
  private personal = false;

  constructor(
    private readonly transaction: WriterTransaction,
    private readonly table: CommandTable,
    private readonly onStored: () => void,
  ) {}

  read(writes: readonly Write[]): Promise<void> | undefined {
    let ids: string[] | undefined;
    for (const { caller } of writes) {
      const claim = claimOf(caller);
      if (claim) (ids ??= []).push(claim.id);
    }
    return ids && this.load(ids);
  }

  beforeDecision(caller: Caller): Outcome | undefined {
    const claim = this.open && claimOf(caller);
    if (!claim) return undefined;
    const command = this.open?.get(claim.id);
    if (command) return command.reply ? { ok: true, value: decodeReply(command.reply) } : undefined;
    const error = new Error(`The stored command ${claim.id} was cancelled, replaced or has ended.`);
    return { ok: false, error };
  }

  afterDecision(caller: Caller, outcome: Outcome): void {
    if (!outcome.ok) return;
    const command = this.open?.get(claimOf(caller)?.id ?? '');
    if (command && !command.reply) {
      command.reply = encodeReply(outcome.value);
      if (outcome.subjects?.length) command.subjects = [...new Set(outcome.subjects)];
      this.applied.push(command);
    }
    if (!outcome.effects) return;
    const origin = {
      tenant: caller.tenant,
      actor: caller.context.actor,
      correlationId: String(caller.metadata.correlationId),
      causationId:
        (outcome.value as AppendResult).eventIds.at(-1) ?? String(caller.metadata.causationId),
    };
    for (const effect of outcome.effects) {
      if (!(effect instanceof Schedule || effect instanceof Unschedule)) continue;
      this.changes.push({ effect, origin });
      const subjects = subjectsIn(this.changes.slice(-1));
      if (subjects.length > 0) {
        this.personal = true;
        this.transaction.keyring.want(subjects);
      }
      const key = keyOf({ effect, origin });
      if (key !== undefined) this.withdraw(key);
    }
  }

  write(): void {
    const { tx, now } = this.transaction;
    if (this.applied.length > 0) {
      const applied = this.applied.splice(0);
      tx.send(
        `UPDATE ${this.table.name} SET reply = ($2::json[])[array_position($1::uuid[], id)]
         WHERE id = ANY($1)`,
        [
          applied.map(({ id }) => id),
          applied.map((one) => JSON.stringify(this.storedReplyOf(one))),
        ],
      );
    }
    if (this.changes.length === 0) return;
    this.touch();
    if (this.changes.some(({ effect }) => effect instanceof Schedule)) this.onStored();
    const keys = this.personal ? this.transaction.keyring.keys : undefined;
    this.table.apply(tx, this.changes.splice(0), now, keys);
  }

  /** A transaction that needs the table's lock may fail because a frozen process holds it. */
  private touch(): void {
    if (!this.touched) this.transaction.undoSteps.push(() => this.table.evictFrozenHolder());
    this.touched = true;
  }

  private async load(ids: readonly string[]): Promise<void> {
    const { tx } = this.transaction;
    this.touch();
    this.table.lock(tx);
    const rows = await tx.query<Row>(
      `SELECT id, key, reply, status FROM ${this.table.name} WHERE id = ANY($1)`,
      [ids],
    );
    this.open ??= new Map();
    for (const { id, key, status, reply } of rows) {
      if (status !== 'scheduled') continue;
      const isSealed = reply !== null && 'subjects' in reply;
      this.open.set(id, { id, key, reply: isSealed ? await this.opened(reply) : reply });
    }
  }

  private storedReplyOf({ reply, subjects }: OpenCommand): Row['reply'] {
    return subjects ? sealWhole(reply, subjects, this.transaction.keyring.keys) : reply;
  }

  /** Only a command that took effect and then lost its worker gets here. */
  private async opened(sealed: SealedWhole): Promise<EncodedReply> {
    const [reply] = await this.table.keys.openWholes(this.transaction.tx, [sealed]);
    return (reply as EncodedReply | undefined) ?? encodeReply({ position: 0, eventIds: [] });
  }

  /** A command that comes later in this batch must find itself gone. */
  private withdraw(key: string): void {
    for (const command of this.open?.values() ?? []) {
      if (command.key === key && !command.reply) this.open?.delete(command.id);
    }
  }
}
