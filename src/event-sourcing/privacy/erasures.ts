import { Injectable } from '@nestjs/common';
import { tenantKey } from '../kernel/tenancy.js';
import { Database } from '../database/database.js';
import { inOrder, type Pending } from '../database/in-order.js';
import type { Transaction } from '../database/transaction.js';
import { CommandTable } from '../scheduling/command-table.js';
import type { Caller, Outcome } from '../store/writer/write.js';
import type { Participant, WriterTransaction } from '../store/writer/participant.js';
import { WriterExtensions } from '../store/writer/writer-extensions.js';
import { Erase } from './erase.js';
import { ERASED_TEXT, ErasureFence } from '../store/keys/erasure-fence.js';
import { Checkpoints } from '../consumers/checkpoints/checkpoints.js';
import { personalKinds } from '../events/personal.decorator.js';
import { RowErasure } from './row-erasure.js';
import { SubjectKeys } from '../store/keys/subject-keys.js';

/** Carries out each `erase` in the transaction of its write. */
@Injectable()
export class Erasures {
  constructor(
    private readonly database: Database,
    private readonly keys: SubjectKeys,
    private readonly fence: ErasureFence,
    private readonly checkpoints: Checkpoints,
    private readonly rows: RowErasure,
    private readonly commands: CommandTable,
    private readonly extensions: WriterExtensions,
  ) {}

  register(): void {
    this.rows.discover();
    this.extensions.addParticipant('erasure', (transaction) => new Erasing(transaction, this));
  }

  async carryOut(
    { tx, now }: WriterTransaction,
    erases: readonly Erase[],
    tenant: string | undefined,
  ): Promise<void> {
    const { schema } = this.database;
    const start = tenantKey(tenant);
    const removeTexts = (table: string, key: string, column = 'error'): void =>
      tx.send(
        `UPDATE ${schema}.${table} SET ${column} = $1 WHERE ${column} <> $1 AND starts_with(${key}, $2)`,
        [ERASED_TEXT, start],
      );
    this.fence.close(tx);
    this.checkpoints.eraseErrors(tx);
    removeTexts('parked_events', 'ordering_key');
    removeTexts('lane_refusals', 'lane', 'message');
    this.commands.lock(tx);
    removeTexts('stored_commands', `coalesce((context -> 'tenant')::text, '')`);
    const tables = await this.rows.tables(tx);
    const kinds = new Set([...personalKinds(), ...tables.map(({ kind }) => kind)]);
    for (const { kind } of erases)
      if (!kinds.has(kind)) await this.assertHasKeys(tx, start, kind, kinds);
    this.keys.destroy(tx, new Set(erases.map(({ subject }) => start + subject)), now);
    // The report of a verification shows rows, and that of a failed rebuild an error.
    tx.send(`DELETE FROM ${schema}.replays WHERE kind = 'verify'`);
    tx.send(
      `UPDATE ${schema}.replays SET report = (report::jsonb || jsonb_build_object('error', $1::text))::json
       WHERE report ->> 'error' <> $1`,
      [ERASED_TEXT],
    );
    // The new epoch has made every one of them useless.
    tx.send(`DELETE FROM ${schema}.snapshots`);
    for (const marks of tables) {
      const ofKind = erases.filter(({ kind }) => kind === marks.kind);
      if (ofKind.length > 0) await this.rows.overwrite(tx, marks, ofKind, tenant);
    }
  }

  /** Code that is gone may have sealed data under a kind. Tombstones may come from a misspelling. */
  private async assertHasKeys(
    tx: Transaction,
    start: string,
    kind: string,
    known: Set<string>,
  ): Promise<void> {
    const found = await tx.query(
      `SELECT FROM ${this.keys.table} WHERE starts_with(subject, $1) AND key IS NOT NULL LIMIT 1`,
      [`${start}${kind}:`],
    );
    if (found.length > 0) return;
    throw new TypeError(
      `Nothing was erased: no @Personal declares the kind of subject "${kind}", and the store has no key of it. ` +
        `Use the kind that @Personal names: ${[...known].sort().join(', ') || 'there is none yet'}.`,
    );
  }
}

class Erasing implements Participant {
  private byTenant: Map<string | undefined, Erase[]> | undefined;

  constructor(
    private readonly transaction: WriterTransaction,
    private readonly erasures: Erasures,
  ) {}

  afterDecision({ tenant }: Caller, outcome: Outcome): void {
    if (!outcome.ok || !outcome.effects) return;
    for (const effect of outcome.effects) {
      if (!(effect instanceof Erase)) continue;
      this.byTenant ??= new Map();
      const erases = this.byTenant.get(tenant) ?? [];
      this.byTenant.set(tenant, erases);
      erases.push(effect);
      this.transaction.keyring.forget(tenantKey(tenant, effect.subject));
    }
  }

  write(isLast: boolean): Pending {
    if (!isLast || !this.byTenant) return undefined;
    return inOrder([...this.byTenant], ([tenant, erases]) =>
      this.erasures.carryOut(this.transaction, erases, tenant),
    );
  }
}
