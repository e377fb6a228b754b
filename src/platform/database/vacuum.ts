import type { DataSource } from 'typeorm';

// Growth shows even after a kill, which loses the counts of dead rows.
const TABLES_DUE = `
  SELECT oid::regclass::text AS name
  FROM pg_class
  WHERE relkind = 'r'
    AND (pg_relation_size(oid) / 8192 > relpages * 1.5 + 16
      OR pg_stat_get_dead_tuples(oid) > greatest(reltuples, 0) * 0.2 + 1000)`;

/** Does the work of autovacuum, which PGlite lacks, and gives the names of the tables it treated. */
export async function vacuumWhereDue(dataSource: DataSource): Promise<string[]> {
  await dataSource.query('SELECT pg_stat_force_next_flush()');
  const due = await dataSource.query<{ name: string }[]>(TABLES_DUE);
  // One table a statement, so that requests get the only connection in between.
  for (const { name } of due) await dataSource.query(`VACUUM (ANALYZE) ${name}`);
  return due.map(({ name }) => name);
}
