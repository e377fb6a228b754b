import { MigrationExecutor, type MigrationInterface, type QueryRunner } from 'typeorm';
import { viewForMigrations } from '../../database/internals/entity-view.js';
import { lockKeyOf, quote } from '../../database/statements.js';
import { type EventSourcingOptions, ResolvedOptions } from '../../kernel/options.js';
import { MIGRATIONS } from './migrations/index.js';
import type { SchemaMigration } from './schema-migration.js';

/** Runs those that the store's own list lacks, and gives their names. The caller holds the lock. */
export async function runMigrations(
  runner: QueryRunner,
  schema: string,
  migrations: readonly SchemaMigration[],
): Promise<string[]> {
  // IF NOT EXISTS alone would need the right to create schemas even when this one exists.
  const found = await runner.query('SELECT 1 FROM pg_namespace WHERE nspname = $1', [schema], true);
  if (found.records.length === 0) await runner.query(`CREATE SCHEMA ${quote(schema)}`);
  const view = viewForMigrations(runner.connection, migrations, schema, 'store_migrations');
  const executed = await new MigrationExecutor(view, runner).executePendingMigrations();
  return executed.map(({ name }) => name);
}

/**
 * The store's migrations, for the `migrations` of your own DataSource. Each does nothing if the
 * store has had it already, so they also suit a store that has so far migrated itself at start-up.
 */
export function storeMigrations(
  options: Pick<EventSourcingOptions, 'schema'> = {},
): (new () => MigrationInterface)[] {
  const { schema } = new ResolvedOptions({ schema: options.schema });
  return MIGRATIONS.map((Migration) => {
    const step = new Migration(quote(schema));
    return class implements MigrationInterface {
      readonly name = `${schema}.${step.name}`;

      up(runner: QueryRunner): Promise<void> {
        return runner.manager.transaction(async () => {
          await runner.query(`SELECT pg_advisory_xact_lock(${lockKeyOf(schema, 'schema')})`);
          await runMigrations(runner, schema, [step]);
        });
      }

      down(): Promise<void> {
        return step.down();
      }
    };
  });
}
