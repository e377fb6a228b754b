import type { DataSource } from 'typeorm';

/** The tables of the whole database in which any of the texts occurs, in any letter case. */
export async function tablesHolding(dataSource: DataSource, ...texts: string[]) {
  const tables: { path: string; name: string }[] = await dataSource.query(
    `SELECT format('%I.%I', schemaname, tablename) AS path, tablename AS name FROM pg_tables
     WHERE schemaname NOT IN ('pg_catalog', 'information_schema') ORDER BY tablename`,
  );
  const holding = [];
  for (const { path, name } of tables) {
    const rows = await dataSource.query(
      `SELECT FROM ${path} one, unnest($1::text[]) text
       WHERE strpos(lower(one::text), lower(text)) > 0 LIMIT 1`,
      [texts],
    );
    if (rows.length > 0) holding.push(name);
  }
  return holding;
}
