import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import type { Queryable } from '../database/statements.js';
import { activeScope } from '../database/transaction-scope.js';
import type { Transaction } from '../database/transaction.js';
import { DomainError } from '../kernel/refusals.js';
import { checkTenant } from '../kernel/tenancy.js';
import { LogWatcher } from '../store/reads/log-watcher.js';
import { TenantGate } from '../store/writer/tenant-gate.js';
import { WriterLock } from '../store/writer/writer-lock.js';
import { Writer } from '../store/writer/writer.js';

/** Only an `active` tenant takes writes from outside. Nothing runs for one that is neither that nor `frozen`. */
export type TenantStatus = 'active' | 'frozen' | 'exported' | 'importing' | 'removing';

/** Options of the work on a tenant that takes as long as the tenant is large. */
export interface TenantWorkOptions {
  /** Called after each page of events. */
  readonly onProgress?: (events: number, total: number) => void;
  /** Stops after the current page. The same call goes on from there. */
  readonly signal?: AbortSignal;
}

export interface TenantState {
  readonly frozen: boolean;
  readonly held: Exclude<TenantStatus, 'active' | 'frozen'> | null;
  readonly imported: number;
  readonly importHash: string | null;
}

/** One call that works on a tenant in several transactions. A later call takes the tenant from it. */
export interface Run {
  readonly tenant: string;
  readonly id: string;
}

export function wrongTenantState(tenant: string, what: string): DomainError {
  return new DomainError('wrong_tenant_state', `The tenant ${JSON.stringify(tenant)} ${what}`);
}

export function refuseUnfinished(tenant: string, { held }: TenantState): void {
  if (held === 'importing')
    throw wrongTenantState(tenant, 'is partly imported. Import it again, or remove it.');
  if (held === 'removing') throw wrongTenantState(tenant, 'is partly removed. Remove it again.');
}

/** The table of tenants. A state changes only under the writer lock, where writes are checked against it. */
@Injectable()
export class TenantStates {
  readonly table: string;

  constructor(
    private readonly database: Database,
    private readonly lock: WriterLock,
    private readonly gate: TenantGate,
    private readonly writer: Writer,
    private readonly watcher: LogWatcher,
  ) {
    this.table = `${database.schema}.tenants`;
  }

  assertUsable(): void {
    if (!this.database.options.tenancy.isOn) {
      throw new DomainError('tenancy_off', 'This application has no tenants. Set tenancy: true.');
    }
    if (activeScope(this.database.dataSource)) {
      throw new Error('Tenants has transactions of its own. Call it outside any transaction.');
    }
  }

  newRun(tenant: unknown): Run {
    this.assertUsable();
    return { tenant: checkTenant(tenant), id: randomUUID() };
  }

  async read(db: Queryable, tenant: string): Promise<TenantState> {
    const [state] = await db.query<TenantState>(
      `SELECT frozen, held, imported::float8, import_hash AS "importHash" FROM ${this.table} WHERE name = $1`,
      [tenant],
    );
    return state ?? { frozen: false, held: null, imported: 0, importHash: null };
  }

  /** Takes the tenant for a run. `work` is given its state, while nothing can be written for it. */
  begin<T>(run: Run, work: (tx: Transaction, state: TenantState) => Promise<T> | T): Promise<T> {
    return this.lock.exclusively(async (tx) => {
      this.gate.close(tx);
      tx.send(
        `INSERT INTO ${this.table} (name, run) VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET run = $2`,
        [run.tenant, run.id],
      );
      return work(tx, await this.read(tx, run.tenant));
    });
  }

  /** A further transaction of a run, beside the writer. */
  step<T>(run: Run, work: (tx: Transaction) => Promise<T>): Promise<T> {
    const expressions = [this.database.idleLimit];
    return this.database.transaction((tx) => this.inRun(tx, run, work), { expressions });
  }

  /** A further transaction of a run, under the writer lock. */
  lockedStep<T>(run: Run, work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.lock.exclusively((tx) => this.inRun(tx, run, work));
  }

  /** @param changes SQL assignments, whose parameters start at `$2`. */
  set(tx: Transaction, { tenant }: Run, changes: string, ...values: unknown[]): void {
    tx.send(`UPDATE ${this.table} SET ${changes} WHERE name = $1`, [tenant, ...values]);
  }

  /** Ends a run, and forgets a tenant about which there is nothing left to remember. */
  end(tx: Transaction, run: Run): void {
    this.set(tx, run, 'held = NULL, run = NULL, imported = 0, import_hash = NULL');
    tx.send(`DELETE FROM ${this.table} WHERE name = $1 AND NOT frozen AND NOT adopted`, [
      run.tenant,
    ]);
  }

  /** After the log has grown behind the writer's back. */
  async announceEvents(): Promise<void> {
    await this.writer.writeNothing();
    this.watcher.announce();
  }

  private async inRun<T>(
    tx: Transaction,
    { tenant, id }: Run,
    work: (tx: Transaction) => Promise<T>,
  ): Promise<T> {
    // The append-only trigger reads this setting.
    const own = await tx.query(
      `SELECT set_config('rollbook.tenant_run', run::text, true) FROM ${this.table}
       WHERE name = $1 AND run = $2 FOR NO KEY UPDATE`,
      [tenant, id],
    );
    if (own.length === 0) throw wrongTenantState(tenant, 'was taken over by a later command.');
    return work(tx);
  }
}
