import { Injectable } from '@nestjs/common';
import { Checkpoints } from '../consumers/checkpoints/checkpoints.js';
import { ConsumerCatalog } from '../consumers/consumer-catalog.js';
import { type DurableConsumer, parkKeyOf } from '../consumers/durable/durable-consumer.js';
import { Database } from '../database/database.js';
import type { Transaction } from '../database/transaction.js';
import { tenantKey } from '../kernel/tenancy.js';
import { CommandTable } from '../scheduling/command-table.js';
import { Dispatcher } from '../scheduling/dispatcher.js';
import { EventLog } from '../store/reads/event-log.js';
import { LogWatcher } from '../store/reads/log-watcher.js';
import { TenantLog } from './tenant-log.js';
import { type Run, TenantStates, wrongTenantState } from './tenant-states.js';

/** Where a durable consumer stands with one tenant's events. */
export interface Standing {
  readonly id: string;
  /** It has handled or parked those up to here. */
  readonly handled: number;
  /** Whether events of its types come after that. */
  readonly isBehind: boolean;
  readonly hasParked: boolean;
  /** Whether a process may be handling one of them at this moment. */
  readonly isBusy: boolean;
  /** Undefined if this process has no code for it. */
  readonly consumer: DurableConsumer | undefined;
}

const OF_TENANT = `context ->> 'tenant' = $1`;

/**
 * Stops and starts a tenant's durable handlers, sagas and stored commands, while those of other
 * tenants go on. Consumers pass over a held tenant's events, and get those that they owe as parked
 * events once it is released.
 */
@Injectable()
export class TenantWork {
  private readonly handovers: string;
  private readonly parked: string;

  constructor(
    database: Database,
    private readonly log: EventLog,
    private readonly events: TenantLog,
    private readonly states: TenantStates,
    private readonly catalog: ConsumerCatalog,
    private readonly checkpoints: Checkpoints,
    private readonly commands: CommandTable,
    private readonly dispatcher: Dispatcher,
    private readonly watcher: LogWatcher,
  ) {
    this.handovers = `${database.schema}.tenant_handovers`;
    this.parked = `${database.schema}.parked_events`;
  }

  /** @param locks Keeps every durable consumer from saving, or starting a batch, until `tx` ends. */
  async standings(tx: Transaction, tenant: string, locks = false): Promise<Standing[]> {
    const standings: Standing[] = [];
    for (const { id, position, isLeased } of await this.checkpoints.durables(tx, locks)) {
      const handover = `FROM ${this.handovers} WHERE tenant = $1 AND consumer = $2`;
      const [{ passed, owesAfter, parked, isDue }] = (await tx.query(
        `SELECT greatest((SELECT through ${handover}), $3)::float8 AS passed,
                (SELECT handled::float8 ${handover} AND handled < through) AS "owesAfter",
                count(*)::int AS parked, bool_or(retry_at < clock_timestamp() + '1 second') AS "isDue"
         FROM ${this.parked} WHERE consumer = $2 AND starts_with(ordering_key, $4)`,
        [tenant, id, position, tenantKey(tenant)],
      )) as [{ passed: number; owesAfter: number | null; parked: number; isDue: boolean | null }];
      const consumer = this.catalog.durables.find((one) => one.id === id);
      const hasEventsAfter = async (start: number): Promise<boolean> =>
        (await this.events.after(tx, tenant, start, { types: consumer?.types, most: 1 })).length >
        0;
      const handled = owesAfter ?? passed;
      const isBehind = await hasEventsAfter(handled);
      // It runs none of the events that it passes over, so its batch holds only other tenants' work.
      const isBusy = isLeased && (isDue === true || (isBehind && (await hasEventsAfter(passed))));
      standings.push({ id, handled, isBehind, hasParked: parked > 0, isBusy, consumer });
    }
    return standings;
  }

  /** Holds the tenant's work, under the writer lock. Gives what was running, whose outcome is now void. */
  async hold(tx: Transaction, tenant: string): Promise<string[]> {
    const standings = await this.standings(tx, tenant, true);
    const busy = standings.filter(({ isBusy }) => isBusy).map(({ id }) => id);
    this.checkpoints.endLeases(tx, busy);
    await this.passOver(tx, tenant, (await this.log.head(tx)).position, standings);
    tx.send(`UPDATE ${this.parked} SET retry_at = NULL WHERE starts_with(ordering_key, $1)`, [
      tenantKey(tenant),
    ]);
    this.commands.lock(tx);
    const running = await tx.query<{ name: string }>(
      `WITH own AS (
         SELECT id, name, lease_token IS NOT NULL AND held_until > clock_timestamp() AS running
         FROM ${this.commands.name} WHERE ${OF_TENANT} AND status <> 'refused' FOR NO KEY UPDATE),
       held AS (
         UPDATE ${this.commands.name} SET held_until = 'infinity', lease_token = NULL, offered = false
         WHERE id = ANY(ARRAY(SELECT id FROM own)))
       SELECT DISTINCT name FROM own WHERE running`,
      [tenant],
    );
    return [...busy, ...running.map(({ name }) => name)];
  }

  /** Has these consumers pass over the tenant's events up to a position. */
  async passOver(
    tx: Transaction,
    tenant: string,
    through: number,
    consumers: readonly Pick<Standing, 'id' | 'handled'>[],
  ): Promise<void> {
    await tx.query(
      `INSERT INTO ${this.handovers} (tenant, through, consumer, handled)
       SELECT $1, $2, id, handled FROM unnest($3::text[], $4::bigint[]) given (id, handled)
       ON CONFLICT (tenant, consumer) DO UPDATE SET handled = excluded.handled, through = excluded.through`,
      [tenant, through, consumers.map(({ id }) => id), consumers.map(({ handled }) => handled)],
    );
  }

  /** Lets the tenant's work go on, and ends the run with the tenant active. */
  async release(run: Run, signal?: AbortSignal): Promise<void> {
    const { tenant } = run;
    for (const consumer of this.catalog.durables) {
      do signal?.throwIfAborted();
      while (await this.states.step(run, (tx) => this.parkOwed(tx, tenant, consumer)));
    }
    await this.states.lockedStep(run, async (tx) => {
      await this.leaveToOthers(tx, tenant);
      tx.send(
        `UPDATE ${this.parked} SET retry_at = now() WHERE retry_at IS NULL AND (consumer, position) IN (
           SELECT consumer, min(position) FROM ${this.parked} WHERE starts_with(ordering_key, $1)
           GROUP BY consumer, ordering_key)`,
        [tenantKey(tenant)],
      );
      this.commands.lock(tx);
      tx.send(
        `UPDATE ${this.commands.name} SET held_until = NULL WHERE ${OF_TENANT} AND held_until = 'infinity'`,
        [tenant],
      );
      this.states.set(tx, run, 'frozen = false');
      this.states.end(tx, run);
    });
    this.watcher.announce();
    this.dispatcher.announce();
  }

  /** Parks a page of the events that a consumer owes. Gives whether there were any. */
  private async parkOwed(
    tx: Transaction,
    tenant: string,
    consumer: DurableConsumer,
  ): Promise<boolean> {
    const where = 'WHERE tenant = $1 AND consumer = $2';
    const [owed] = await tx.query<{ handled: number }>(
      `SELECT handled::float8 FROM ${this.handovers} ${where} AND handled < through`,
      [tenant, consumer.id],
    );
    if (!owed) return false;
    const page = await this.events.after(tx, tenant, owed.handled, { types: consumer.types });
    tx.send(
      `INSERT INTO ${this.parked} (consumer, position, ordering_key, attempts)
       SELECT $1, position, key, 0 FROM unnest($2::bigint[], $3::text[]) owed (position, key)
       ON CONFLICT DO NOTHING`,
      [
        consumer.id,
        page.map(({ position }) => position),
        page.map((one) => parkKeyOf(consumer, one)),
      ],
    );
    tx.send(`UPDATE ${this.handovers} SET handled = coalesce($3, through) ${where}`, [
      tenant,
      consumer.id,
      page.at(-1)?.position,
    ]);
    return page.length > 0;
  }

  /** A consumer that this process has no code for can only find its events in the log, if it has not passed them. */
  private async leaveToOthers(tx: Transaction, tenant: string): Promise<void> {
    for (const { id, position, isLeased } of await this.checkpoints.durables(tx, true)) {
      const [owed] = await tx.query<{ handled: number }>(
        `UPDATE ${this.handovers} SET through = handled
         WHERE tenant = $1 AND consumer = $2 AND handled < through RETURNING handled::float8`,
        [tenant, id],
      );
      const [first] = owed ? await this.events.after(tx, tenant, owed.handled, { most: 1 }) : [];
      if (!first || (first.position > position && !isLeased)) continue;
      throw wrongTenantState(
        tenant,
        `has events left for the consumer "${id}", which this process has no code for. Run this again from one that has.`,
      );
    }
  }
}
