import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { type FindOptionsWhere, MoreThan, Raw } from 'typeorm';
import { tenantKey } from '../kernel/tenancy.js';
import { commandTypeNamed } from '../bus/message-names.js';
import { MessageRegistry } from '../bus/message-registry.js';
import { Database } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { DomainError, invalid } from '../kernel/refusals.js';
import type { JsonObject } from '../events/event-record.js';
import { checkStorable } from '../events/storable-text.js';
import { checkCount } from '../store/reads/event-reader.js';
import { CommandEndings } from './command-endings.js';
import { CommandTable } from './command-table.js';
import { Dispatcher } from './dispatcher.js';
import { type ScheduledStatus, StoredCommandRow } from './stored-command.js';

/** A stored command that has not succeeded yet. */
export interface ScheduledCommand {
  readonly id: string;
  /** Its place in lists. */
  readonly sequence: number;
  readonly key: string | null;
  /** With `tenancy: true`, whose command it is. */
  readonly tenant?: string;
  readonly name: string;
  readonly version: number;
  /** Its fields as they are stored. */
  readonly payload: JsonObject;
  readonly status: ScheduledStatus;
  readonly dueAt: Date;
  /** When it was refused or failed for the last time. */
  readonly endedAt: Date | null;
  readonly attempts: number;
  /** The code of its refusal. */
  readonly code: string | null;
  readonly error: string | null;
  readonly correlationId: string;
  /** False if this release has no handler for its name and version, and leaves it to another. */
  readonly handled: boolean;
}

/** Options of `ScheduledCommands.list`. */
export interface ScheduledFilter {
  readonly status?: ScheduledStatus;
  readonly name?: string;
  readonly key?: string;
  /** Keeps those whose name, key or payload holds any of these texts, in any letter case. */
  readonly mentions?: readonly string[];
  /** Default: `stored`, the order in which they were stored. `due` puts the earliest first. */
  readonly order?: 'stored' | 'due';
  /** The `sequence` of the last one seen. */
  readonly after?: number;
  /** Its `dueAt`, which the order `due` needs too. */
  readonly afterDueAt?: Date;
  /** Default: 100. */
  readonly limit?: number;
}

export const SCHEDULED_STATUSES: readonly ScheduledStatus[] = ['scheduled', 'failed', 'refused'];

const DUE_LATER = '(due_at, sequence) > (:afterDueAt, :after)';
const MENTIONS = `EXISTS (SELECT FROM unnest(CAST(:mentions AS text[])) AS mention
  WHERE strpos(lower(concat_ws(' ', name, key, payload)), lower(mention)) > 0)`;

/** Watches and steers stored commands: deadlines, the output of durable sagas, and queued commands. */
@Injectable()
export class ScheduledCommands {
  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly table: CommandTable,
    private readonly dispatcher: Dispatcher,
    private readonly endings: CommandEndings,
    private readonly registry: MessageRegistry,
  ) {}

  /**
   * Runs all that is due by the injected clock, also with `runConsumers: false`. It waits neither
   * for a retry nor for what another process is running. Gives whether there was anything to do.
   */
  runDue(signal?: AbortSignal): Promise<boolean> {
    return this.dispatcher.runDue(signal);
  }

  /** A page of them. */
  async list(filter: ScheduledFilter = {}): Promise<ScheduledCommand[]> {
    const { status, name, key, mentions, after = 0, afterDueAt, limit = 100 } = filter;
    const byDue = filter.order === 'due';
    checkCount(after, 'after');
    for (const text of mentions ?? []) checkStorable(text, 'mentions');
    if (status !== undefined && !SCHEDULED_STATUSES.includes(status)) {
      throw invalid('status', `must be one of ${SCHEDULED_STATUSES.join(', ')}`);
    }
    const scope = this.database.options.tenancy.scopeOf();
    const tenant = typeof scope === 'string' ? scope : undefined;
    if (key !== undefined) this.database.options.tenancy.tenantOf();
    const where = (status ? [status] : SCHEDULED_STATUSES).map(
      (one): FindOptionsWhere<StoredCommandRow> => ({
        status: one,
        ...(!byDue && { sequence: MoreThan(after) }),
        ...(byDue && afterDueAt && { dueAt: Raw(() => DUE_LATER, { afterDueAt, after }) }),
        ...(mentions && { id: Raw(() => MENTIONS, { mentions }) }),
        ...(one === 'refused' && { endedAt: MoreThan(this.endings.oldestKept) }),
        ...(name !== undefined && { name: checkStorable(name, 'name') }),
        ...(key !== undefined && { key: tenantKey(tenant, checkStorable(key, 'key')) }),
        ...(tenant !== undefined && {
          context: Raw((context) => `${context} ->> 'tenant' = :tenant`, { tenant }),
        }),
      }),
    );
    if (checkCount(limit, 'limit') === 0) return [];
    // In a transaction, because TypeORM's `replication` sends any other read to a standby.
    const rows = await this.database.transaction((tx) =>
      this.database
        .repository(StoredCommandRow, tx)
        .find({ where, order: { ...(byDue && { dueAt: 'ASC' }), sequence: 'ASC' }, take: limit }),
    );
    return rows.map((row) => this.viewOf(row));
  }

  /** Tries a command that has failed again, now, with all its attempts ahead of it. */
  async retry(id: string): Promise<ScheduledCommand> {
    const retried = await this.table.locked(async (tx) => {
      const { status, attempts } = await this.find(tx, id);
      if (status === 'refused') throw wrongState(id, 'was refused, which is final');
      if (attempts === 0) throw wrongState(id, 'has not failed');
      await this.reset(tx, 'id = $1', [id]);
      return this.find(tx, id);
    });
    this.dispatcher.announce();
    return this.viewOf(retried);
  }

  /** Retries every command with the status `failed`, and gives their number. */
  async retryFailed(): Promise<number> {
    const scope = this.database.options.tenancy.scopeOf();
    const where = `status = 'failed' AND ($1::text IS NULL OR context ->> 'tenant' = $1)`;
    const count = await this.table.locked((tx) =>
      this.reset(tx, where, [typeof scope === 'string' ? scope : null]),
    );
    this.dispatcher.announce();
    return count;
  }

  /** Removes a command. If it is running, its write is refused. */
  cancel(id: string): Promise<ScheduledCommand> {
    return this.table.locked(async (tx) => {
      const row = await this.find(tx, id);
      if (row.reply && row.status === 'scheduled') throw wrongState(id, 'has taken effect');
      if (row.status === 'scheduled' && commandTypeNamed(row.name)?.cancellable === false) {
        const advice = 'Change or end what it is for instead';
        throw wrongState(id, `cannot be cancelled, since a rule rests on ${row.name}. ${advice}`);
      }
      await this.database.repository(StoredCommandRow, tx).delete({ id });
      return this.viewOf(row);
    });
  }

  /** One that is held for ever belongs to a tenant that is being moved. */
  private async reset(tx: Transaction, where: string, values?: unknown[]): Promise<number> {
    const rows = await tx.query(
      `UPDATE ${this.table.name} SET status = 'scheduled', attempts = 0, code = NULL, ended_at = NULL,
         held_until = CASE WHEN lease_token IS NOT NULL OR held_until = 'infinity' THEN held_until END
       WHERE ${where} RETURNING id`,
      values,
    );
    return rows.length;
  }

  private async find(tx: Transaction, id: string): Promise<StoredCommandRow> {
    const rows = this.database.repository(StoredCommandRow, tx);
    const row = isUUID(id, 'loose') && (await rows.findOneBy({ id }));
    const scope = this.database.options.tenancy.scopeOf();
    if (row && (typeof scope !== 'string' || scope === row.context.tenant)) return row;
    throw new DomainError(
      'scheduled_command_not_found',
      `No stored command has the id "${id}". It may have succeeded or been cancelled.`,
      { kind: 'not_found' },
    );
  }

  private viewOf(row: StoredCommandRow): ScheduledCommand {
    const { id, sequence, name, version, payload, status, dueAt, endedAt } = row;
    const { tenant } = row.context;
    const key = row.key && row.key.slice(tenantKey(tenant).length);
    const handled = this.registry
      .handled('command')
      .some((type) => type.names.includes(name) && type.version >= version);
    const { attempts, code, error, context } = row;
    const command = { id, sequence, key, name, version, payload, status, dueAt, endedAt };
    return {
      ...command,
      ...(tenant && { tenant }),
      attempts,
      code,
      error,
      correlationId: context.correlationId,
      handled,
    };
  }
}

function wrongState(id: string, what: string): DomainError {
  return new DomainError('wrong_scheduled_command_state', `The stored command ${id} ${what}.`);
}
