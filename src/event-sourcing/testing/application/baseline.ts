import type { Database } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';

interface Table {
  readonly path: string;
  readonly columns: string;
}

const COPIES = 'rollbook_baseline';
const RESETTING = 'rollbook.resetting';
/** The embedded database has no autovacuum. */
const RESETS_PER_VACUUM = 100;

const TABLES = `
  SELECT format('%I.%I', nspname, relname) AS path,
         (SELECT string_agg(quote_ident(attname), ', ') FROM pg_attribute
          WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '') AS columns
  FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
  WHERE relkind = 'r' AND nspname !~ '^pg_' AND nspname <> 'information_schema'
    AND NOT EXISTS (SELECT FROM pg_depend WHERE objid = c.oid AND deptype = 'e')`;

const SEQUENCES = `
  SELECT format('SELECT setval(%L, %s, %L)', format('%I.%I', schemaname, sequencename),
                coalesce(last_value, start_value), last_value IS NOT NULL) AS statement
  FROM pg_sequences`;

// The log stays append-only for the code under test.
const EXEMPT_RESETS = `
  SELECT replace(replace(pg_get_triggerdef(oid), 'CREATE TRIGGER', 'CREATE OR REPLACE TRIGGER'),
                 ' EXECUTE FUNCTION ',
                 $$ WHEN (current_setting('${RESETTING}', true) IS DISTINCT FROM 'on') EXECUTE FUNCTION $$) AS statement
  FROM pg_trigger WHERE tgname = 'append_only'`;

/** What the database held when the application had started. Every play begins with it. */
export class Baseline {
  private resets = 0;

  private constructor(
    private readonly database: Database,
    private readonly tables: readonly Table[],
    private readonly restoreScript: string,
  ) {}

  static async take(database: Database): Promise<Baseline> {
    const { dataSource } = database;
    const statements = async (query: string): Promise<string[]> =>
      (await dataSource.query<{ statement: string }[]>(query)).map(({ statement }) => statement);
    const tables = await dataSource.query<Table[]>(TABLES);
    await dataSource.query(
      [`CREATE SCHEMA ${COPIES}`, ...(await statements(EXEMPT_RESETS))].join('; '),
    );
    const inserts: string[] = [];
    for (const [index, { path, columns }] of tables.entries()) {
      if ((await dataSource.query<unknown[]>(`SELECT 1 FROM ${path} LIMIT 1`)).length === 0)
        continue;
      await dataSource.query(`CREATE TABLE ${COPIES}.t${index} AS SELECT ${columns} FROM ${path}`);
      inserts.push(
        `INSERT INTO ${path} (${columns}) OVERRIDING SYSTEM VALUE TABLE ${COPIES}.t${index}`,
      );
    }
    const script = [
      `SELECT set_config('${RESETTING}', 'on', true)`,
      together(tables.map(({ path }) => `DELETE FROM ${path}`)),
      together(inserts),
      ...(await statements(SEQUENCES)),
    ];
    return new Baseline(database, tables, script.join('; '));
  }

  async restore(andThen: (tx: Transaction) => void): Promise<void> {
    const { dataSource, schema } = this.database;
    if (++this.resets % RESETS_PER_VACUUM === 0) {
      await dataSource.query(`VACUUM ${this.tables.map(({ path }) => path).join(', ')}`);
    }
    await this.database.transaction(async (tx) => {
      // Ids repeat from play to play, so only a higher epoch tells the caches that this is another log.
      const [store] = await tx.query<{ epoch: number }>(`SELECT epoch FROM ${schema}.store`);
      const newEpoch = `UPDATE ${schema}.store SET epoch = ${(store?.epoch ?? 0) + 1}`;
      await tx.script([this.restoreScript, newEpoch].join('; '));
      andThen(tx);
    });
  }
}

/** One statement, so that foreign keys are checked only when all tables have changed. */
function together(statements: readonly string[]): string {
  return `WITH ${statements.map((statement, index) => `s${index} AS (${statement})`).join(', ')} SELECT`;
}
