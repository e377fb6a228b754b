import { quote } from '../../database/database.js';
import type { ColumnCodec, Text } from './column-codec.js';

/** The texts of a row, by the index of their column. Undefined leaves a column as it is. */
export type Texts = readonly (Text | undefined)[];

/** Without a length, a cast to one of these would cut the value to one character. */
const UNBOUNDED: Readonly<Record<string, string>> = { character: 'bpchar', bit: 'varbit' };

/**
 * The statements of one table. Each takes any number of rows as JSON, in which every value is text,
 * so the column's own type reads it as it would read a parameter of TypeORM's.
 */
export class TableStatements {
  /** Gives the columns as `"0"`, `"1"` and so on, and as `"#"` the index of the key that found them. */
  readonly select: string;
  /** Writes in the order of its rows, which is the order in which unique indexes judge them. */
  readonly upsert: string;
  readonly delete: string;
  /** Gives the `text` and `oid` of each value of one row, as the table would hold it. */
  readonly convert: string;
  private readonly fields: readonly string[];
  private readonly travelsApart: readonly boolean[];

  /** @param mayBeRebuilt Whether a rebuild may give the table other types than it has now. */
  constructor(
    table: string,
    private readonly codecs: readonly ColumnCodec[],
    mayBeRebuilt: boolean,
  ) {
    // `json_populate_recordset` would store the text of a JSON value as a JSON string.
    this.travelsApart = codecs.map(
      (codec) => codec.isSpatial || (codec.isJson && !codec.column.isArray),
    );
    this.fields = codecs.map(({ column }, index) =>
      JSON.stringify(this.travelsApart[index] ? `#${index}` : column.databaseName),
    );
    const columns = codecs.map((codec, index) => {
      const name = quote(codec.column.databaseName);
      const apart = this.travelsApart[index] ? `"#${index}"` : undefined;
      const given = apart ? parsed(codec, `given.${apart}`) : `given.${name}`;
      return { codec, index, name, apart, given };
    });
    const keys = columns.filter(({ codec }) => codec.column.isPrimary);
    const others = columns.filter(({ codec }) => !codec.column.isPrimary);
    const notes = ['"#"', ...columns.flatMap(({ apart }) => apart ?? [])];
    const given = `ROWS FROM (json_populate_recordset(NULL::${table}, $1),
      json_to_recordset($2) AS (${notes.map((note) => `${note} text`).join(', ')})) given`;
    const sameKey = keys.map((key) => `stored.${key.name} = ${key.given}`).join(' AND ');
    // LIMIT keeps the planner from joining in any other way than by one look-up for each row.
    const lookUp = (what: string, also = '', lock = ''): string =>
      `LATERAL (SELECT ${what} FROM ${table} stored WHERE ${sameKey} ${also} LIMIT 1 ${lock}) found`;

    const read = columns.map(
      ({ codec, index, name }) =>
        `${readable(codec, `stored.${name}`, mayBeRebuilt)} AS "${index}"`,
    );
    this.select = `SELECT given."#", found.* FROM ${given} CROSS JOIN ${lookUp(read.join(', '))}`;
    this.delete = `DELETE FROM ${table}
      WHERE ctid = ANY(ARRAY(SELECT found.ctid FROM ${given} CROSS JOIN ${lookUp('ctid')}))`;

    // "#" marks the columns that a change leaves alone. Their values never leave the database.
    const values = columns.map(({ codec, index, name, apart, given }) => {
      if (codec.column.isPrimary) return given;
      const kept = apart ? `found.${name}::${codec.type}` : `found.${name}`;
      return `CASE substr(given."#", ${index + 1}, 1) WHEN '-' THEN ${kept} ELSE ${given} END`;
    });
    const names = (some: typeof columns): string => some.map(({ name }) => name).join(', ');
    const stored = lookUp(
      ['true AS "#"', ...others.map(({ name }) => name)].join(', '),
      'AND given."#" IS NOT NULL',
      'FOR NO KEY UPDATE',
    );
    const updates = others.map(({ name }) => `${name} = excluded.${name}`).join(', ');
    const source = updates
      ? `${given} LEFT JOIN ${stored} ON true WHERE given."#" IS NULL OR found."#"`
      : given;
    this.upsert = `INSERT INTO ${table} (${names(columns)}) SELECT ${values.join(', ')} FROM ${source}
      ON CONFLICT (${names(keys)}) DO ${updates ? `UPDATE SET ${updates}` : 'NOTHING'}`;

    const each = (sql: (value: string) => string): string =>
      `ARRAY[${columns.map((column) => sql(column.given)).join(', ')}]`;
    this.convert = `SELECT unnest(${each((value) => `format('%s', ${value})`)}) AS text,
      unnest(${each((value) => `pg_typeof(${value})::oid`)}) AS oid FROM ${given}`;
  }

  /** The parameters of a statement. `noteOf` gives a row's `"#"`, which must need no escaping. */
  parameters(
    rows: readonly Texts[],
    noteOf?: (row: Texts, index: number) => string | undefined,
  ): [string, string] {
    let [records, notes, hasNotes] = ['', '', false];
    for (let number = 0; number < rows.length; number++) {
      const texts = rows[number] as Texts;
      const note = noteOf?.(texts, number);
      let record = '';
      let apart = note === undefined ? '' : `"#":"${note}"`;
      for (let index = 0; index < this.codecs.length; index++) {
        const text = texts[index];
        if (text === undefined || text === null) continue;
        const field = `${this.fields[index]}:${JSON.stringify(text)}`;
        if (this.travelsApart[index]) apart = listed(apart, field);
        else record = listed(record, field);
      }
      hasNotes ||= apart !== '';
      records = listed(records, `{${record}}`);
      notes = listed(notes, `{${apart}}`);
    }
    return [`[${records}]`, hasNotes ? `[${notes}]` : '[]'];
  }

  /** The `"#"` of a row for `upsert`. A whole row has none. */
  static keptColumns(this: void, texts: Texts): string | undefined {
    let marks = '';
    let isWhole = true;
    for (const text of texts) {
      marks += text === undefined ? '-' : 'x';
      isWhole &&= text !== undefined;
    }
    return isWhole ? undefined : marks;
  }
}

function listed(list: string, item: string): string {
  return list === '' ? item : `${list},${item}`;
}

function parsed({ type, isSpatial, column }: ColumnCodec, text: string): string {
  if (!isSpatial) return `${text}::${type}`;
  const shape = `ST_GeomFromGeoJSON(${text})`;
  return `${typeof column.srid === 'number' ? `ST_SetSRID(${shape}, ${column.srid})` : shape}::${type}`;
}

/** A prepared statement fails for good once the types of its result change, so a cast fixes them. */
function readable(codec: ColumnCodec, value: string, mayBeRebuilt: boolean): string {
  const { type, isSpatial, column } = codec;
  if (isSpatial) {
    return `ST_AsGeoJSON(${value}${column.precision ? `, ${column.precision}` : ''})::json`;
  }
  if (!mayBeRebuilt) return value;
  if (type === 'enum') return `${value}::text`;
  return `${value}::${UNBOUNDED[type] ?? type}${column.isArray ? '[]' : ''}`;
}
