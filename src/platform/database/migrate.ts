import { MigrationExecutor, type DataSource } from 'typeorm';
import { CreateSecrets1798156800000 } from './migrations/1798156800000-create-secrets.js';
import { CreateIdentityTables1798156800001 } from './migrations/1798156800001-create-identity-tables.js';
import { CreateOneTimeSecrets1798156800010 } from './migrations/1798156800010-create-one-time-secrets.js';
import { CreateImports1798156800020 } from './migrations/1798156800020-create-imports.js';

/** The service's own tables. The toolkit migrates the log, and projectors own the read models. */
export const SERVICE_MIGRATIONS = {
  migrations: [
    CreateSecrets1798156800000,
    CreateIdentityTables1798156800001,
    CreateOneTimeSecrets1798156800010,
    CreateImports1798156800020,
  ],
  migrationsTableName: 'service_migrations',
};

/** Runs pending migrations in one transaction. Instances that start together take turns. */
export async function migrate(dataSource: DataSource, schema: string): Promise<void> {
  // Under READ COMMITTED, what follows the lock sees the work of its last holder.
  await dataSource.transaction('READ COMMITTED', async (manager) => {
    await manager.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [
      `rollbook service migrations ${schema}`,
    ]);
    // CREATE SCHEMA IF NOT EXISTS would need the right to create even when the schema exists.
    const existing = await manager.query<unknown[]>(
      'SELECT 1 FROM pg_namespace WHERE nspname = $1',
      [schema],
    );
    if (existing.length === 0) {
      await manager.query(`CREATE SCHEMA ${dataSource.driver.escape(schema)}`);
    }
    await new MigrationExecutor(dataSource, manager.queryRunner).executePendingMigrations();
  });
}
