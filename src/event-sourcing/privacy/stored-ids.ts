import { isDate } from 'node:util/types';
import type { EntityManager } from 'typeorm';
import type { PersonalColumns } from '../consumers/projectors/personal-columns.js';
import type { ColumnCodec } from '../consumers/rows/column-codec.js';
import { quote } from '../database/database.js';
import { codeOf } from '../database/sql-errors.js';
import { tagOf } from '../events/tags.js';
import type { Erase } from './erase.js';

const SCAN_PAGE = 5_000;
/** Class 22 is "data exception". Some types, such as `ltree`, call a bad value a syntax error. */
const NOT_OF_THE_TYPE = /^(22...|42601)$/;

/** Finds the texts under which one table's id column holds the subjects of an erasure. */
export class StoredIds {
  /** @param codec Of the id column, if this release has code for it. */
  constructor(
    private readonly manager: EntityManager,
    private readonly marks: PersonalColumns,
    private readonly codec: ColumnCodec | undefined,
  ) {}

  async of(erases: readonly Erase[]): Promise<string[]> {
    const { codec } = this;
    if (!codec?.column.transformer) {
      return this.accepted(erases.flatMap((erase) => this.untransformed(erase)));
    }
    // A subject's id is text. A stored row shows what the transformer takes in its place.
    const { table, idColumn } = this.marks;
    const [sample] = await this.manager.query<{ id: unknown }[]>(
      `SELECT ${quote(idColumn)} AS id FROM ${table} WHERE ${quote(idColumn)} IS NOT NULL LIMIT 1`,
    );
    if (!sample) return [];
    const held = codec.valueOf(sample.id);
    const texts = erases.map((erase) => transformed(codec, erase, held));
    const known = await this.accepted(texts.filter((text) => text !== undefined));
    const others = erases.filter((_erase, index) => texts[index] === undefined);
    return others.length === 0 ? known : [...known, ...(await this.scan(codec, others))];
  }

  private untransformed({ id, idText }: Erase): string[] {
    const { codec } = this;
    if (!codec) return [idText];
    if (codec.column.type === 'simple-json') return [idText, JSON.stringify(idText)];
    if (!/^(date|timestamp|bytea|ltree)/.test(codec.type)) return [idText];
    return [codec.textOf(isDate(id) || ArrayBuffer.isView(id) ? id : idText) ?? idText];
  }

  /** An id that the column's type refuses is in no row, and must not fail the erasure. */
  private async accepted(texts: readonly string[]): Promise<string[]> {
    const { table, idColumn } = this.marks;
    if (texts.length === 0) return [];
    try {
      await this.manager.transaction((savepoint) =>
        savepoint.query(`SELECT count(*) FROM json_populate_recordset(NULL::${table}, $1)`, [
          JSON.stringify(texts.map((text) => ({ [idColumn]: text }))),
        ]),
      );
      return [...texts];
    } catch (error) {
      if (!NOT_OF_THE_TYPE.test(codeOf(error) ?? '')) throw error;
    }
    if (texts.length === 1) return [];
    const half = texts.length >> 1;
    const first = await this.accepted(texts.slice(0, half));
    return [...first, ...(await this.accepted(texts.slice(half)))];
  }

  /** Reads every id back through the transformer. */
  private async scan(codec: ColumnCodec, erases: readonly Erase[]): Promise<string[]> {
    const { manager } = this;
    const { table, idColumn, kind } = this.marks;
    const id = quote(idColumn);
    const ignoresCase = codec.type === 'uuid' || codec.type === 'citext';
    const spell = (subject: string): string => (ignoresCase ? subject.toLowerCase() : subject);
    const subjects = new Set(erases.map(({ subject }) => spell(subject)));
    const texts = new Set<string>();
    await manager.query(
      `DECLARE rollbook_ids CURSOR FOR SELECT ${id} AS id, ${id}::text AS text FROM ${table} WHERE ${id} IS NOT NULL`,
    );
    for (let isDone = false; !isDone;) {
      const page = await manager.query<{ id: unknown; text: string }[]>(
        `FETCH ${SCAN_PAGE} FROM rollbook_ids`,
      );
      for (const row of page) {
        const subject = subjectOf(kind, codec.valueOf(row.id), row.text);
        if (subjects.has(spell(subject))) texts.add(row.text);
      }
      isDone = page.length < SCAN_PAGE;
    }
    await manager.query('CLOSE rollbook_ids');
    return [...texts];
  }
}

/** An object with no text of its own stands for its only field, or else for what is stored. */
function subjectOf(kind: string, value: unknown, storedText: string): string {
  try {
    return tagOf(kind, value);
  } catch {
    const fields: unknown[] = typeof value === 'object' ? Object.values(value ?? {}) : [];
    return fields.length === 1 ? subjectOf(kind, fields[0], storedText) : `${kind}:${storedText}`;
  }
}

/** Undefined if the id cannot be made a value like `held`, or is stored differently each time. */
function transformed(codec: ColumnCodec, { id, idText }: Erase, held: unknown): string | undefined {
  let value: unknown;
  if (typeof held === 'string') value = idText;
  else if (typeof held === 'number' && String(Number(idText)) === idText) value = Number(idText);
  else if (typeof held === 'bigint' && /^-?\d+$/.test(idText)) value = BigInt(idText);
  else if (held?.constructor === id.constructor) value = id;
  else return undefined;
  try {
    const text = codec.textOf(value);
    return text !== null && text === codec.textOf(value) ? text : undefined;
  } catch {
    // A transformer may refuse an id that only other tables can hold.
    return undefined;
  }
}
