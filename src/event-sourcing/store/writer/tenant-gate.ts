import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Queryable } from '../../database/statements.js';
import type { Transaction } from '../../database/transaction.js';
import { TenantFrozen } from '../../kernel/tenancy.js';
import type { Participant, WriterTransaction } from './participant.js';
import { WriterExtensions } from './writer-extensions.js';

/** Refuses the writes of a tenant that is frozen, or is being moved or removed. */
@Injectable()
export class TenantGate {
  private readonly lockKey: string;

  constructor(
    private readonly database: Database,
    extensions: WriterExtensions,
  ) {
    this.lockKey = database.lockKey('tenants');
    if (!database.options.tenancy.isOn) return;
    extensions.addParticipant('frozen tenants', (transaction) => this.participate(transaction));
  }

  /** For work from outside that does not go through the writer. No freeze commits before `tx` ends. */
  async pass(tx: Transaction, tenant: string | undefined): Promise<void> {
    if (tenant === undefined) return;
    tx.send('SELECT pg_advisory_xact_lock_shared($1)', [this.lockKey]);
    const [closed] = await this.closedAmong(tx, [tenant]);
    if (closed) throw new TenantFrozen(tenant, closed.status);
  }

  /** Waits for all who have passed, and keeps others back until `tx` ends. */
  close(tx: Transaction): void {
    tx.send('SELECT pg_advisory_xact_lock($1)', [this.lockKey]);
  }

  private participate({ tx }: WriterTransaction): Participant {
    const statuses = new Map<string | undefined, string>();
    return {
      read: async (writes) => {
        const tenants = new Set(writes.flatMap(({ caller }) => caller.tenant ?? []));
        for (const one of await this.closedAmong(tx, [...tenants]))
          statuses.set(one.name, one.status);
      },
      beforeDecision: ({ tenant, context }) => {
        const status = statuses.get(tenant);
        // What follows from a frozen tenant's earlier writes may finish, until it is exported.
        const isReaction = context.causationId !== undefined || context.commandId !== undefined;
        if (!status || (status === 'frozen' && isReaction)) return undefined;
        return { ok: false, error: new TenantFrozen(tenant as string, status) };
      },
    };
  }

  private closedAmong(
    db: Queryable,
    tenants: string[],
  ): Promise<{ name: string; status: string }[]> {
    return db.query(
      `SELECT name, coalesce(held, 'frozen') AS status FROM ${this.database.schema}.tenants
       WHERE name = ANY($1) AND (frozen OR held IS NOT NULL)`,
      [tenants],
    );
  }
}
