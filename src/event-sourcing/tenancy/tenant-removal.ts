import { Injectable } from '@nestjs/common';
import { Checkpoints } from '../consumers/checkpoints/checkpoints.js';
import { TENANT_MARKS } from '../consumers/rows/tenant-column.js';
import { Database, quote } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { currentContext } from '../kernel/message-context.js';
import { REMOVAL_TYPE, TENANT_KEY, tenantKey } from '../kernel/tenancy.js';
import { CommandTable } from '../scheduling/command-table.js';
import { ErasureFence } from '../store/keys/erasure-fence.js';
import { EventLog } from '../store/reads/event-log.js';
import { rowTextOf } from '../store/reads/event-rows.js';
import { KEYS, PARKED } from './export-format.js';
import { TenantLog } from './tenant-log.js';
import { type Run, TenantStates, type TenantWorkOptions } from './tenant-states.js';
import { type TenantTable, TenantTables } from './tenant-tables.js';
import { TenantWork } from './tenant-work.js';

/** The record of a removal, which stays in the log for good. */
export interface RemovedTenant {
  readonly tenant: string;
  /** How many it had. */
  readonly events: number;
  readonly removedAt: Date;
  /** That of the context in which it was removed. */
  readonly actor: string | null;
}

/** Deletes all that a tenant has, a page at a time, while other tenants are served. */
@Injectable()
export class TenantRemoval {
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly states: TenantStates,
    private readonly events: TenantLog,
    private readonly tables: TenantTables,
    private readonly work: TenantWork,
    private readonly checkpoints: Checkpoints,
    private readonly commands: CommandTable,
    private readonly fence: ErasureFence,
  ) {}

  /** Newest first. */
  records(): Promise<RemovedTenant[]> {
    return this.database.query(
      `SELECT data ->> 'tenant' AS tenant, (data ->> 'events')::float8 AS events,
              recorded_at AS "removedAt", metadata ->> 'actor' AS actor
       FROM ${this.database.schema}.events WHERE type = $1 ORDER BY position DESC`,
      [REMOVAL_TYPE],
    );
  }

  async run(run: Run, { onProgress, signal }: TenantWorkOptions): Promise<RemovedTenant> {
    const { tenant } = run;
    const { states, tables } = this;
    const repeat = async (page: (tx: Transaction) => Promise<boolean>): Promise<void> => {
      do signal?.throwIfAborted();
      while (await states.step(run, page));
    };
    const empty = (table: TenantTable): Promise<void> =>
      repeat((tx) => {
        if (table.name === 'stored_commands') this.commands.lock(tx);
        return tables.deleteSome(tx, table, tenant);
      });

    const total = await states.begin(run, async (tx, { held }) => {
      const events = await this.events.count(tx, tenant);
      if (held === 'removing') return events;
      await this.record(tx, tenant, events);
      await this.work.hold(tx, tenant);
      states.set(tx, run, `held = 'removing'`);
      return events;
    });
    await states.announceEvents();
    await empty(tables.keyed(PARKED, 'ordering_key'));
    let done = 0;
    await repeat(async (tx) => {
      onProgress?.(done, total);
      const deleted = await this.deleteNewest(tx, tenant);
      done += deleted;
      return deleted > 0;
    });
    await empty(tables.keyed('event_tags', 'tag'));
    // A batch that read the events before they went must not write rows after these are deleted.
    for (const { id } of await this.checkpoints.find({})) {
      await states.step(run, (tx) => this.checkpoints.forgetRemovedEvents(tx, id));
    }
    await repeat((tx) => this.deleteReadModelRows(tx, tenant));
    for (const table of tables.travelling().reverse()) await empty(table);
    await empty(tables.keyed('snapshots', 'key'));
    await empty(tables.keyed(KEYS, 'subject'));
    await states.lockedStep(run, (tx) => Promise.resolve(this.finish(tx, run)));
    return (await this.records()).find((one) => one.tenant === tenant) as RemovedTenant;
  }

  /** The record is an event of no tenant. It also keeps the head from moving back, so no position is used again. */
  private async record(tx: Transaction, tenant: string, events: number): Promise<void> {
    const { ids, clock } = this.database.options;
    const row = rowTextOf({
      ...{ id: ids.next(), type: REMOVAL_TYPE, version: 1, tags: [], recordedAt: clock.now() },
      position: (await this.log.head(tx)).position + 1,
      data: { tenant, events },
      metadata: { [TENANT_KEY]: '', actor: currentContext().actor ?? null },
    });
    await this.log.insert(tx, [row]);
  }

  /** From the end, so that a projector which is replaying meanwhile sees a history with no gap. */
  private async deleteNewest(tx: Transaction, tenant: string): Promise<number> {
    const { schema } = this.database;
    const page = await this.events.upTo(tx, tenant);
    await tx.query(
      `WITH gone AS (DELETE FROM ${schema}.events WHERE position = ANY($1) RETURNING position, type, tags)
       DELETE FROM ${schema}.event_tags WHERE ctid = ANY(ARRAY(
         SELECT (SELECT t.ctid FROM ${schema}.event_tags t
                 WHERE t.tag = $2 || own AND t.type = gone.type AND t.position = gone.position)
         FROM gone, unnest(tags || ''::text) own))`,
      [page.map(({ position }) => position), tenantKey(tenant)],
    );
    return page.length;
  }

  /** In every version and copy, whether or not this release has code for it. */
  private async deleteReadModelRows(tx: Transaction, tenant: string): Promise<boolean> {
    const marked = await tx.query<{ path: string; column: string; mark: string }>(
      `SELECT path, attname AS column, col_description(attrelid, attnum) AS mark
       FROM unnest($1::text[]) path JOIN pg_attribute ON attrelid = to_regclass(path)
       WHERE col_description(attrelid, attnum) = ANY($2)`,
      [await this.checkpoints.keepTables(tx), Object.values(TENANT_MARKS)],
    );
    for (const { path, column, mark } of marked) {
      const table = { name: path, path, owner: quote(column), isKey: mark === TENANT_MARKS.key };
      if (await this.tables.deleteSome(tx, table, tenant)) return true;
    }
    return false;
  }

  private finish(tx: Transaction, run: Run): void {
    const { schema } = this.database;
    // The new epoch empties every process's cache of fold states.
    this.fence.close(tx);
    tx.send(`DELETE FROM ${schema}.tenant_handovers WHERE tenant = $1`, [run.tenant]);
    // The report of a verification shows rows.
    tx.send(`DELETE FROM ${schema}.replays WHERE kind = 'verify'`);
    this.states.set(tx, run, 'adopted = false');
    this.states.end(tx, run);
  }
}
