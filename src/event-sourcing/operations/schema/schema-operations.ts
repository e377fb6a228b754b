import { Injectable, Optional } from '@nestjs/common';
import { Checkpoints } from '../../consumers/checkpoints/checkpoints.js';
import { Database } from '../../database/database.js';
import { type MigrationStatus, StoreSchema } from '../../store/schema/store-schema.js';
import { HostSchema } from './host-schema.js';

const NAME = String.raw`(?:"[^"]+"|\w+)`;
const CREATED = new RegExp(
  String.raw`CREATE (?:UNLOGGED |OR REPLACE )?(TABLE|FUNCTION|SEQUENCE) (?:IF NOT EXISTS )?(${NAME}\.${NAME})`,
  'g',
);

/** The store's tables together with the host's. */
@Injectable()
export class SchemaOperations {
  constructor(
    private readonly database: Database,
    private readonly store: StoreSchema,
    private readonly checkpoints: Checkpoints,
    @Optional() private readonly host?: HostSchema,
  ) {}

  get name(): string {
    return this.database.options.schema;
  }

  async status(): Promise<MigrationStatus[]> {
    return [...((await this.host?.status()) ?? []), ...(await this.store.status())];
  }

  /** The pending migrations, and the statements that they would run. */
  async migrationPlan(): Promise<{ migrations: string[]; sql: string[] }> {
    const pending = (await this.status()).filter(({ applied }) => !applied);
    const found = await this.database.query('SELECT FROM pg_namespace WHERE nspname = $1', [
      this.name,
    ]);
    const first = found.length === 0 ? [`CREATE SCHEMA ${this.database.schema};`] : [];
    return {
      migrations: pending.map(({ name }) => name),
      sql: [...first, ...pending.map(({ name, sql }) => `-- ${name}\n${sql}`)],
    };
  }

  async migrate(): Promise<void> {
    await this.host?.migrate();
    await this.store.migrate();
  }

  /** Names each object: the schema may be shared, and its other tables are not ours to drop. */
  async dropPlan(): Promise<string[]> {
    const { schema } = this.database;
    const applied = (await this.status()).filter((migration) => migration.applied);
    if (applied.length === 0) return [];
    const created = applied.flatMap(({ sql }) => [...sql.matchAll(CREATED)]);
    const ofKind = (kind: string): string[] =>
      created.filter((match) => match[1] === kind).map((match) => match[2] as string);
    const readModels = await this.checkpoints.readModelTables();
    const lists = [`${schema}.store_migrations`, this.host?.migrationsTable ?? []].flat();
    return Object.entries({
      TABLE: [...readModels, ...ofKind('TABLE'), ...lists],
      TYPE: await this.enumsOf(readModels),
      SEQUENCE: ofKind('SEQUENCE'),
      FUNCTION: ofKind('FUNCTION'),
    })
      .filter(([, paths]) => paths.length > 0)
      .map(([kind, paths]) => `DROP ${kind} IF EXISTS\n  ${[...new Set(paths)].join(',\n  ')};`);
  }

  async drop(plan: readonly string[]): Promise<void> {
    await this.store.change((tx) => tx.script(plan.join('\n')));
  }

  private async enumsOf(tables: readonly string[]): Promise<string[]> {
    const rows = await this.database.query<{ path: string }>(
      `SELECT DISTINCT pg_type.oid::regtype::text AS path
       FROM pg_type JOIN pg_attribute ON atttypid IN (pg_type.oid, typarray)
       WHERE typtype = 'e' AND attrelid = ANY(ARRAY(SELECT to_regclass(unnest($1::text[]))::oid))`,
      [tables],
    );
    return rows.map(({ path }) => path);
  }
}
