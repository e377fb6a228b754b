import type { EntityMetadata, ObjectLiteral } from 'typeorm';
import { quote } from '../../database/database.js';

export type Column = EntityMetadata['columns'][number];

export function pathOf(metadata: EntityMetadata): string {
  const table = quote(metadata.tableName);
  return metadata.schema ? `${quote(metadata.schema)}.${table}` : table;
}

/** How the rows of one entity travel to and from its table, many in one statement. */
export class TableMapping {
  private static readonly known = new WeakMap<EntityMetadata, TableMapping>();

  readonly keyColumns: readonly Column[];
  readonly hasTextKey: boolean;
  /** Each statement takes one JSON array of rows. */
  readonly select: string;
  readonly upsert: string;
  readonly delete: string;
  private readonly columns: readonly Column[];

  private constructor(readonly metadata: EntityMetadata) {
    this.columns = metadata.columns.filter((column) => !column.isVirtualProperty);
    this.keyColumns = metadata.primaryColumns;
    this.hasTextKey = this.keyColumns.every((key) => isPlain(key) && key.type === 'text');
    const table = pathOf(metadata);
    const given = `json_populate_recordset(NULL::${table}, $1) given`;
    const names = (columns: readonly Column[]): string[] =>
      columns.map((column) => quote(column.databaseName));
    const all = names(this.columns).join(', ');
    const keys = names(this.keyColumns);
    const sameKey = keys.map((key) => `stored.${key} = given.${key}`).join(' AND ');
    const lookUp = (what: string): string =>
      `FROM ${given} CROSS JOIN LATERAL (SELECT ${what} FROM ${table} stored WHERE ${sameKey} LIMIT 1) found`;
    const updates = names(this.columns.filter((column) => !column.isPrimary))
      .map((name) => `${name} = excluded.${name}`)
      .join(', ');
    this.select = `SELECT found.* ${lookUp(all)}`;
    this.upsert = `INSERT INTO ${table} (${all}) SELECT ${all} FROM ${given}
      ON CONFLICT (${keys.join(', ')}) DO ${updates ? `UPDATE SET ${updates}` : 'NOTHING'}`;
    this.delete = `DELETE FROM ${table} WHERE ctid = ANY(ARRAY(SELECT found.ctid ${lookUp('ctid')}))`;
  }

  static of(metadata: EntityMetadata): TableMapping {
    const mapping = this.known.get(metadata) ?? new TableMapping(metadata);
    this.known.set(metadata, mapping);
    return mapping;
  }

  /** The values of the key, from a row, an object with its key fields, or the one value itself. */
  keyValuesOf(key: unknown): unknown[] {
    const isRow = typeof key === 'object' && key !== null;
    return this.keyColumns.map((column) => {
      const field: unknown = isRow ? column.getEntityValue(key) : undefined;
      const bare = this.keyColumns.length === 1 && !(isRow && column.propertyName in key);
      const value = field ?? (bare ? key : undefined);
      if (value === undefined || value === null) {
        throw new TypeError(`A key of ${this.metadata.name} needs "${column.propertyPath}".`);
      }
      return value;
    });
  }

  /** Equal for keys that the table holds as equal, also where the driver gives a number as text. */
  identityOf(keyValues: readonly unknown[]): string {
    const parts = this.keyColumns.map((column, index) => {
      const part = String(this.storedValue(column, keyValues[index]));
      return column.type === 'uuid' ? part.toLowerCase() : part;
    });
    return parts.length === 1 ? (parts[0] as string) : parts.join('\0');
  }

  keyJson(keyValues: readonly unknown[]): string {
    return this.jsonOf(this.keyColumns, (_column, index) => keyValues[index]);
  }

  rowJson(row: ObjectLiteral): string {
    return this.jsonOf(this.columns, (column) => column.getEntityValue(row));
  }

  /** A new instance of the entity. What `fields` leaves out gets its column's default. */
  create(fields: ObjectLiteral): ObjectLiteral {
    const row = this.metadata.create() as ObjectLiteral;
    for (const column of this.columns) {
      const value: unknown = column.getEntityValue(fields);
      if (value !== undefined) column.setEntityValue(row, value);
      else if (column.getEntityValue(row) === undefined) {
        column.setEntityValue(row, this.defaultOf(column));
      }
    }
    return row;
  }

  hydrate(raw: ObjectLiteral): ObjectLiteral {
    const row = this.metadata.create() as ObjectLiteral;
    const { driver } = this.metadata.dataSource;
    for (const column of this.columns) {
      const value: unknown = raw[column.databaseName];
      column.setEntityValue(
        row,
        isPlain(column) ? value : driver.prepareHydratedValue(value, column),
      );
    }
    return row;
  }

  private defaultOf(column: Column): unknown {
    if (typeof column.default !== 'function') return structuredClone(column.default) ?? null;
    throw new TypeError(
      `${this.metadata.name}.${column.propertyPath} needs a value: its default is SQL, which a replay could not repeat.`,
    );
  }

  private jsonOf(
    columns: readonly Column[],
    valueOf: (column: Column, index: number) => unknown,
  ): string {
    const json: Record<string, unknown> = {};
    columns.forEach((column, index) => {
      json[column.databaseName] = this.storedValue(column, valueOf(column, index));
    });
    return JSON.stringify(json);
  }

  private storedValue(column: Column, given: unknown): unknown {
    if (isPlain(column) && (typeof given === 'string' || Number.isInteger(given))) return given;
    const value: unknown = this.metadata.dataSource.driver.preparePersistentValue(given, column);
    if (typeof value === 'string' && (column.type === 'json' || column.type === 'jsonb')) {
      return JSON.parse(value);
    }
    return jsonReady(value);
  }
}

/** Whether TypeORM's driver would pass its values through, after a long search for other types. */
function isPlain({ type, transformer }: Column): boolean {
  return !transformer && (type === 'text' || type === 'integer');
}

function jsonReady(value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString();
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(jsonReady);
  if (ArrayBuffer.isView(value)) return `\\x${Buffer.from(value as Uint8Array).toString('hex')}`;
  return 'getTimezoneOffset' in value ? localTimeOf(value as Date) : value;
}

/** Local time with its offset, as node-postgres writes it: it reads a bare `timestamp` as local. */
function localTimeOf(date: Date): string {
  const offset = -Math.trunc(date.getTimezoneOffset());
  const local = new Date(date.getTime() + offset * 60_000).toISOString().slice(0, -1);
  const hoursAndMinutes = new Date(Math.abs(offset) * 60_000).toISOString().slice(11, 16);
  return `${local}${offset < 0 ? '-' : '+'}${hoursAndMinutes}`;
}
