import { type DataSource, MigrationExecutor } from 'typeorm';
import { describeStore } from '../../event-sourcing/index.js';

/** The name by which a store knows this service. */
export const APPLICATION = 'rollbook';

/** Refuses another application's store. It only reads, and must run before anything that writes. */
export async function assertOwnStore(dataSource: DataSource, schema: string): Promise<void> {
  const reason = await whyForeign(dataSource, schema);
  if (!reason) return;
  throw new Error(
    `The store in schema "${schema}" belongs to another application: ${reason}. Nothing was changed. ` +
      '"rollbook" runs the course registration service. To operate your own application, ' +
      'give it its own command line with runCli and AdminCliModule (docs/running/cli.md). ' +
      'To run the service, change DATABASE_URL or DATABASE_SCHEMA.',
  );
}

async function whyForeign(dataSource: DataSource, schema: string): Promise<string | undefined> {
  const store = await describeStore(dataSource, schema);
  if (!store || store.application === APPLICATION) return undefined;
  if (store.application !== null) return `it is named "${store.application}"`;
  // Release 0.1.0 named no store, but the service always made its own tables before the log.
  const executed = await new MigrationExecutor(dataSource).getExecutedMigrations();
  const isOurs = ({ name }: { name: string }): boolean =>
    dataSource.migrations.some((migration) => migration.constructor.name === name);
  if (!executed.some(isOurs)) return "it lacks the service's tables";
  // That release also added those tables to any store that it was pointed at.
  if (store.firstEvent?.declared !== false) return undefined;
  return `its log starts with "${store.firstEvent.type}", which is no event of the service`;
}
