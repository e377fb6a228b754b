import { Injectable } from '@nestjs/common';
import { DataSource, MigrationExecutor, type MigrationInterface, type QueryRunner } from 'typeorm';
import { HostSchema, type MigrationStatus } from '../../event-sourcing/index.js';
import { Settings } from '../settings/settings.js';
import { SERVICE_MIGRATIONS, migrate } from './migrate.js';

/** The service's own migrations, for the `schema` commands. */
@Injectable()
export class ServiceSchema extends HostSchema {
  readonly migrationsTable: string;

  constructor(
    private readonly dataSource: DataSource,
    private readonly settings: Settings,
  ) {
    super();
    this.migrationsTable = `"${settings.databaseSchema}".${SERVICE_MIGRATIONS.migrationsTableName}`;
  }

  status(): Promise<MigrationStatus[]> {
    return this.dataSource.transaction(async ({ queryRunner }) => {
      const runner = queryRunner as QueryRunner;
      await runner.query('SET TRANSACTION READ ONLY');
      const executed = await new MigrationExecutor(this.dataSource, runner).getExecutedMigrations();
      const statuses: MigrationStatus[] = [];
      for (const migration of this.dataSource.migrations) {
        const name = migration.name ?? migration.constructor.name;
        const applied = executed.some((one) => one.name === name);
        statuses.push({ name, applied, sql: await sqlOf(migration, runner) });
      }
      return statuses;
    });
  }

  migrate(): Promise<void> {
    return migrate(this.dataSource, this.settings.databaseSchema);
  }
}

/** Runs a migration on a connection that answers its reads, and only notes its changes. */
async function sqlOf(migration: MigrationInterface, runner: QueryRunner): Promise<string> {
  const statements: string[] = [];
  const query = (sql: string, parameters?: unknown[]): Promise<unknown> => {
    if (/^\s*SELECT\b/i.test(sql)) return runner.query(sql, parameters);
    statements.push(sql.trim().replace(/;?$/, ';'));
    return Promise.resolve([]);
  };
  await migration.up(Object.assign(Object.create(runner) as QueryRunner, { query }));
  return statements.join('\n');
}
