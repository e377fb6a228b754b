import { Readable } from 'node:stream';
import { CommandBus } from '@nestjs/cqrs';
import {
  DocumentStore,
  type EventSourcingOptions,
  runInContext,
  ScheduledCommands,
  TenantRepositories,
  Tenants,
} from '../../src/event-sourcing/index.js';
import { startHost } from '../operations/fixtures/host.js';
import type { PostgresOptions } from '../support/database.js';
import { collect } from '../support/toolkit.js';
import { BayDocuments, garage, Leave, make, Outside, Park, Parked, Visits } from './garage.js';

export type Cell = Awaited<ReturnType<typeof startCell>>;

export const inTenant = <T>(tenant: string, work: () => T) => runInContext({ tenant }, work);

export const sourceOf = (text: string) => Readable.from([text]);

/** One deployment of the garage, with the operator's commands and routes. */
export async function startCell(connection: PostgresOptions, options: EventSourcingOptions) {
  const host = await startHost(connection, garage.providers, { tenancy: true, ...options });
  const { app, store, consumers } = host;
  const send = (tenant: string, command: object, idempotencyKey?: string) =>
    runInContext({ tenant, idempotencyKey }, () => app.get(CommandBus).execute(command));
  return {
    ...host,
    tenants: app.get(Tenants),
    outside: app.get(Outside),
    park: (tenant: string, car: string) =>
      send(
        tenant,
        make(Park, { car, bay: `bay-${car}`, owner: `owner-${car}`, name: `Name ${car}` }),
        `park-${car}`,
      ),
    leave: (tenant: string, car: string) => send(tenant, make(Leave, { car }), `leave-${car}`),
    exportOf: async (tenant: string) => (await collect(app.get(Tenants).export(tenant))).join(''),
    /** What durable code has done for the tenant. */
    effects: (tenant: string) =>
      app
        .get(Outside)
        .effects.flatMap((one) =>
          one.tenant === tenant && !one.what.startsWith('showed') ? one.what : [],
        ),
    async settle() {
      do await consumers.catchUp();
      while (await app.get(ScheduledCommands).runDue());
    },
    /** All that the tenant can see, but for positions. */
    view: (tenant: string) =>
      inTenant(tenant, async () => ({
        events: (await collect(store.read())).map(({ position, ...record }) => record),
        parked: await app
          .get(TenantRepositories)
          .of(Parked)
          .find({ order: { car: 'ASC' } }),
        visits: await app
          .get(TenantRepositories)
          .of(Visits)
          .find({ order: { car: 'ASC' } }),
        bays: (await app.get(DocumentStore).find(BayDocuments.documents, { limit: 1000 })).items,
      })),
  };
}
