import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import { DomainError } from '../kernel/refusals.js';
import { checkCount } from '../store/reads/event-reader.js';
import { listTenants } from '../store/reads/listings.js';
import { KEYS, type TenantTransfer } from './export-format.js';
import { type AdoptedTenant, TenantAdoption } from './tenant-adoption.js';
import { TenantExport } from './tenant-export.js';
import { TenantImport } from './tenant-import.js';
import { TenantLog } from './tenant-log.js';
import { type RemovedTenant, TenantRemoval } from './tenant-removal.js';
import {
  refuseUnfinished,
  TenantStates,
  type TenantStatus,
  type TenantWorkOptions,
} from './tenant-states.js';
import { TenantTables } from './tenant-tables.js';
import { TenantWork } from './tenant-work.js';

/** A tenant of this store. */
export interface TenantReport {
  readonly tenant: string;
  readonly status: TenantStatus;
  readonly events: number;
}

/** Lists, freezes, moves and removes tenants. A tenant needs no creating: its first write does that. */
@Injectable()
export class Tenants {
  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly states: TenantStates,
    private readonly events: TenantLog,
    private readonly tables: TenantTables,
    private readonly work: TenantWork,
    private readonly source: TenantExport,
    private readonly target: TenantImport,
    private readonly removal: TenantRemoval,
    private readonly adoption: TenantAdoption,
  ) {}

  /** Those that have events or are not active, by name. By default it gives all. */
  async list({ after = '', limit }: { after?: string; limit?: number } = {}): Promise<
    TenantReport[]
  > {
    this.states.assertUsable();
    const { byIndex, schema } = this.database;
    const closed = await byIndex.query<{ name: string }>(
      `SELECT name FROM ${this.states.table} WHERE frozen OR held IS NOT NULL`,
    );
    const names = new Set([
      ...(await listTenants(byIndex, schema)),
      ...closed.map(({ name }) => name),
    ]);
    const page = [...names].filter((name) => name > after).sort();
    const reports: TenantReport[] = [];
    for (const tenant of page.slice(0, checkCount(limit ?? page.length, 'limit'))) {
      reports.push(await this.reportOf(tenant));
    }
    return reports;
  }

  /** Refuses with `tenant_not_found` if the store has nothing of it. */
  async get(tenant: string): Promise<TenantReport> {
    const report = await this.reportOf(this.states.newRun(tenant).tenant);
    if (report.events > 0 || report.status !== 'active') return report;
    for (const table of [this.tables.keyed(KEYS, 'subject'), ...this.tables.travelling()]) {
      if (await this.tables.hasRows(this.database, table, tenant)) return report;
    }
    throw new DomainError('tenant_not_found', `There is no tenant ${JSON.stringify(tenant)}.`, {
      kind: 'not_found',
    });
  }

  /** Once this resolves, writes from outside fail with `TenantFrozen`. Handlers and sagas go on. */
  async freeze(tenant: string): Promise<TenantReport> {
    await this.get(tenant);
    const run = this.states.newRun(tenant);
    await this.states.begin(run, (tx, state) => {
      refuseUnfinished(tenant, state);
      this.states.set(tx, run, 'frozen = true');
    });
    return this.reportOf(tenant);
  }

  /** Makes a frozen or exported tenant active again. Never do so once another store has imported it. */
  async unfreeze(
    tenant: string,
    { signal }: Pick<TenantWorkOptions, 'signal'> = {},
  ): Promise<TenantReport> {
    await this.get(tenant);
    const run = this.states.newRun(tenant);
    const wasHeld = await this.states.begin(run, (tx, state) => {
      refuseUnfinished(tenant, state);
      if (state.held) return true;
      this.states.set(tx, run, 'frozen = false');
      this.states.end(tx, run);
      return false;
    });
    if (wasHeld) await this.work.release(run, signal);
    return this.reportOf(tenant);
  }

  /**
   * Pieces of text that hold all that the tenant has, with the keys of its personal data in the
   * clear. A frozen tenant becomes `exported`: its pending work goes along, and stops here. It
   * holds events, keys, stored commands, kept replies, inbox ids, lanes, parked events and the rows
   * of entities with a `@TenantColumn()`. It waits up to 70 seconds for running handlers and
   * commands.
   */
  async *export(
    tenant: string,
    options: TenantWorkOptions = {},
  ): AsyncGenerator<string, TenantTransfer> {
    await this.get(tenant);
    return yield* this.source.text(this.states.newRun(tenant), options);
  }

  /**
   * Adds the tenant of an export, which is active once this resolves. After an interruption, call
   * it again.
   *
   * It commits 400 events at a time, so other tenants' writes wait for one page at most. It first
   * indexes late tags. Durable consumers get what the source had not handled as parked events that
   * are due at once. One that only this store has gets the history only with `start: 'beginning'`.
   * The import is refused if this store lacks a consumer that had work left.
   */
  import(source: Readable, options: TenantWorkOptions = {}): Promise<TenantTransfer> {
    return this.target.run(source, options);
  }

  /**
   * Deletes all that the tenant has, for good. The name of a frozen tenant stays frozen. `unfreeze`
   * frees it. No position is used again.
   */
  async remove(tenant: string, options: TenantWorkOptions = {}): Promise<RemovedTenant> {
    await this.get(tenant);
    return this.removal.run(this.states.newRun(tenant), options);
  }

  /** Who removed which tenant, and when. Newest first. */
  async removals(): Promise<RemovedTenant[]> {
    this.states.assertUsable();
    return this.removal.records();
  }

  /**
   * Makes all of a store that has no tenants this tenant's. Stop its instances first. It is one
   * transaction, and seals nothing again. A projector whose tables are all shared is left alone.
   */
  async adopt(tenant: string): Promise<AdoptedTenant> {
    return this.adoption.run(this.states.newRun(tenant));
  }

  private async reportOf(tenant: string): Promise<TenantReport> {
    const { byIndex } = this.database;
    const { frozen, held } = await this.states.read(byIndex, tenant);
    const status = held ?? (frozen ? 'frozen' : 'active');
    return { tenant, status, events: await this.events.count(byIndex, tenant) };
  }
}
