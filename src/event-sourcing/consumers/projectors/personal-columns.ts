import type { EntityMetadata } from 'typeorm';
import { quote } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';
import { personalOf } from '../../events/personal.decorator.js';

/**
 * What an erasure does to one table of a read model. It is kept with the projector's checkpoint, so
 * that a release which has no code for the table can still do it.
 */
export interface PersonalColumns {
  /** A quoted path. */
  readonly table: string;
  readonly kind: string;
  readonly idColumn: string;
  /** By column, as JSON. */
  readonly fallbacks: Readonly<Record<string, string | number | boolean | object | null>>;
}

export function personalColumnsOf(metadata: EntityMetadata, table: string): PersonalColumns[] {
  const refuse = (property: string, what: string): never => {
    throw new Error(`@Personal on the read model ${metadata.name} names "${property}", ${what}.`);
  };
  const columnOf = (property: string): EntityMetadata['columns'][number] =>
    metadata.findColumnWithPropertyPathStrict(property) ?? refuse(property, 'which is no column');
  return personalOf(metadata.target).map(({ kind, idField, fallbacks }) => {
    const values = Object.entries(fallbacks).map(([property, fallback]): [string, object] => {
      const { databaseName, isPrimary, isNullable, transformer = [] } = columnOf(property);
      if (isPrimary) refuse(property, 'a key, which an erasure cannot overwrite');
      const stored: unknown = [transformer]
        .flat()
        .reduce((value, one) => one.to(value) as unknown, fallback);
      if ((stored ?? null) === null && !isNullable) refuse(property, 'which cannot be null');
      return [databaseName, JSON.parse(JSON.stringify(stored ?? null)) as object];
    });
    const idColumn = columnOf(idField).databaseName;
    return { table, kind, idColumn, fallbacks: Object.fromEntries(values) };
  });
}

export function overwriteColumns(
  tx: Transaction,
  { table, kind, idColumn, fallbacks }: PersonalColumns,
  subjects: readonly string[],
): void {
  const ids = subjects.flatMap((subject) =>
    subject.startsWith(`${kind}:`) ? subject.slice(kind.length + 1) : [],
  );
  if (ids.length === 0) return;
  const columns = Object.keys(fallbacks).map(quote).join(', ');
  tx.send(
    `UPDATE ${table} SET (${columns}) = (SELECT ${columns} FROM json_populate_record(NULL::${table}, $2))
     WHERE ${quote(idColumn)}::text = ANY($1)`,
    [ids, JSON.stringify(fallbacks)],
  );
}
