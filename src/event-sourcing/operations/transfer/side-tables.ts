import { Injectable } from '@nestjs/common';
import { Database, quote } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';
import { Providers } from '../../kernel/discovery.js';
import { EXPORTED_TABLE, type ExportedTable } from './exported-table.js';
import { type Fields, invalidExport } from '../../store/exports/format.js';

const PAGE_ROWS = 200;

interface Column {
  name: string;
  isKey: boolean;
  isComputed: boolean;
  sequence: string | null;
}

/** Reads and restores the tables that travel with the log. Rows stay text, so no number is rounded. */
@Injectable()
export class SideTables {
  constructor(
    private readonly database: Database,
    private readonly providers: Providers,
  ) {}

  /** Pages of lines, each line one row. */
  async *lines(tx: Transaction): AsyncIterable<string[]> {
    await tx.script('SET LOCAL enable_seqscan TO DEFAULT');
    for (const { name, where = 'true' } of this.tables()) {
      await tx.script(
        `DECLARE exported NO SCROLL CURSOR FOR
         SELECT to_json(${quote(name)}.*)::text AS json FROM ${this.pathOf(name)} WHERE ${where}`,
      );
      for (;;) {
        const rows = (await tx.script(`FETCH ${PAGE_ROWS} FROM exported`)).rows as Fields[];
        if (rows.length === 0) break;
        // A json column keeps the line breaks that it was written with.
        const flat = rows.map(({ json }) => (json as string).replace(/[\r\n]/g, ' '));
        yield flat.map((row) => `{"table":${JSON.stringify(name)},"row":${row}}`);
      }
      await tx.script('CLOSE exported');
    }
  }

  /** Stores lines of one table. Columns that the export lacks get their defaults. */
  async restore(tx: Transaction, table: string, fields: string[], lines: string[]): Promise<void> {
    const known = this.tables().some(({ name }) => name === table);
    const all = known ? await this.columnsOf(tx, table) : [];
    const unknown = fields.find((field) => !all.some(({ name }) => name === field));
    if (!known || unknown !== undefined) {
      const what = known ? `column "${table}.${unknown}"` : `table "${table}"`;
      throw invalidExport(`This release has no ${what}: use the release that made the export.`);
    }
    const columns = all.filter(({ name, isComputed }) => fields.includes(name) && !isComputed);
    const list = (some: Column[], prefix = ''): string =>
      some.map(({ name }) => prefix + quote(name)).join(', ');
    const keys = all.filter(({ isKey }) => isKey);
    const rest = columns.filter(({ isKey, sequence }) => !isKey && !sequence);
    const replace = `UPDATE SET (${list(rest)}) = ROW(${list(rest, 'excluded.')})`;
    const path = this.pathOf(table);
    await tx.query(
      `INSERT INTO ${path} (${list(columns)}) OVERRIDING SYSTEM VALUE
       SELECT ${list(columns, 'given.')} FROM json_array_elements($1) line,
         json_populate_record(NULL::${path}, line -> 'row') given
       ON CONFLICT (${list(keys)}) DO ${rest.length > 0 ? replace : 'NOTHING'}`,
      [`[${lines.join()}]`],
    );
    for (const { name, sequence } of columns.filter((column) => column.sequence)) {
      await tx.query(`SELECT setval($1, max(${quote(name)})) FROM ${path}`, [sequence]);
    }
  }

  private tables(): ExportedTable[] {
    const { schema, options } = this.database;
    const { isOn } = options.tenancy;
    // An event's own tags are indexed again by the import; those added to the index later are not.
    const isOwn = isOn
      ? String.raw`regexp_replace(event_tags.tag, '^"(?:[^"\\]|\\.)*"', '') = ANY(e.tags || ''::text)`
      : 'event_tags.tag = ANY(e.tags)';
    const addedLater = `NOT EXISTS (SELECT FROM ${schema}.events e
      WHERE e.position = event_tags.position AND ${isOwn})`;
    return [
      { name: 'event_tags', where: addedLater },
      { name: 'late_tags' },
      { name: 'idempotency_keys' },
      ...(isOn ? [{ name: 'tenants' }, { name: 'arrivals' }] : []),
      ...this.providers.marked<ExportedTable>(EXPORTED_TABLE).map(({ mark }) => mark),
    ];
  }

  private columnsOf(tx: Transaction, table: string): Promise<Column[]> {
    return tx.query<Column>(
      `SELECT attname AS name, attgenerated <> '' AS "isComputed",
         pg_get_serial_sequence($1, attname) AS sequence,
         EXISTS (SELECT FROM pg_index
                 WHERE indrelid = attrelid AND indisprimary AND attnum = ANY(indkey)) AS "isKey"
       FROM pg_attribute WHERE attrelid = $1::text::regclass AND attnum > 0 AND NOT attisdropped
       ORDER BY attnum`,
      [this.pathOf(table)],
    );
  }

  private pathOf(table: string): string {
    return `${this.database.schema}.${quote(table)}`;
  }
}
