import { Injectable } from '@nestjs/common';
import type { QueryRunner } from 'typeorm';
import { Database } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';
import { Mistakes } from '../../kernel/mistakes.js';
import { describeStore } from './describe-store.js';
import { MIGRATIONS } from './migrations/index.js';
import type { SchemaMigration } from './schema-migration.js';
import { runMigrations } from './store-migrations.js';

/** One step of the store's schema. */
export interface MigrationStatus {
  readonly name: string;
  readonly applied: boolean;
  readonly sql: string;
}

/** The store's tables. TypeORM runs their migrations, apart from the application's own. */
@Injectable()
export class StoreSchema {
  private readonly migrations: SchemaMigration[];

  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly mistakes: Mistakes,
  ) {
    this.migrations = MIGRATIONS.map((Migration) => new Migration(database.schema));
  }

  /** Every migration of this release, and whether it has run. It refuses another application's store. */
  async status(): Promise<MigrationStatus[]> {
    await this.checkApplication();
    // Not through TypeORM, which in some releases of 0.3 creates the list in order to read it.
    const list = `${this.database.schema}.store_migrations`;
    const found = await this.database.query('SELECT WHERE to_regclass($1) IS NOT NULL', [list]);
    const executed =
      found.length > 0
        ? await this.database.query<{ name: string }>(`SELECT name FROM ${list}`)
        : [];
    return this.migrations.map((migration) => ({
      name: migration.name,
      applied: executed.some(({ name }) => name === migration.name),
      sql: migration.sql().trim(),
    }));
  }

  /** Runs the pending migrations in one transaction and returns their names. Instances take turns. */
  async migrate(): Promise<string[]> {
    if ((await this.status()).every(({ applied }) => applied)) return [];
    return this.change((tx) => {
      const runner = this.database.managerOn(tx).queryRunner as QueryRunner;
      return runMigrations(runner, this.database.options.schema, this.migrations);
    });
  }

  /** @internal In another encoding, a write fails as soon as it holds a character that this lacks. */
  async checkEncoding(): Promise<void> {
    const [row] = await this.database.query<{ name: string }>(
      "SELECT current_setting('server_encoding') AS name",
    );
    if (row?.name === 'UTF8') return;
    this.mistakes.report(
      `The database has the encoding ${row?.name}, which cannot hold every text. ` +
        "Create one with ENCODING 'UTF8', and move the store there with pg_dump and pg_restore.",
    );
  }

  /** @internal Gives the application's name to a store that has none. */
  async claim(): Promise<void> {
    const { schema, options } = this.database;
    if (options.application === undefined || (await this.checkApplication()) !== null) return;
    await this.database.query(
      `INSERT INTO ${schema}.application (name) VALUES ($1) ON CONFLICT DO NOTHING`,
      [options.application],
    );
    // Another application may have been quicker.
    await this.checkApplication();
  }

  /** @internal Runs DDL in a transaction, in turn with every other instance's. */
  change<T>(work: (tx: Transaction) => Promise<T>): Promise<T> {
    return this.database.transaction(
      async (tx) => {
        await tx.script(`SELECT pg_advisory_xact_lock(${this.database.lockKey('schema')})`);
        return work(tx);
      },
      { expressions: [this.database.idleLimit] },
    );
  }

  /** Gives the store's name, if it has one. */
  private async checkApplication(): Promise<string | null> {
    const { schema, application } = this.database.options;
    const owner = (await describeStore(this.database.dataSource, schema))?.application ?? null;
    if (owner === null || owner === application) return owner;
    const fact = `The store in schema "${schema}" belongs to the application "${owner}"`;
    if (application !== undefined) {
      throw new Error(
        `${fact}, not to "${application}". Nothing was changed. Give each application its own "schema".`,
      );
    }
    this.mistakes.report(
      `${fact}, and this one has no name. Set application: '${owner}' if it is the same, or else another "schema".`,
    );
    return owner;
  }
}
