import type { Query, QueryBus } from '@nestjs/cqrs';

type Lookup<Found> = new (ids: readonly string[]) => Query<(Found | null)[]>;

/** Pairs each row with what a lookup by ids has for it. A row that it does not know is left out. */
export async function joined<Row, Found>(
  queries: QueryBus,
  rows: readonly Row[],
  lookup: Lookup<Found>,
  idOf: (row: Row) => string,
): Promise<[Row, Found][]> {
  if (rows.length === 0) return [];
  const found = await queries.execute(new lookup(rows.map(idOf)));
  return rows.flatMap((row, index): [Row, Found][] => (found[index] ? [[row, found[index]]] : []));
}
