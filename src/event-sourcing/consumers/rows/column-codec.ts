import type { DataSource, ObjectLiteral } from 'typeorm';
import { parameterOf, parseValue } from '../../database/internals/pg-values.js';
import {
  charactersIn,
  type Column,
  inJsonbOrder,
  lengthOf,
  type StoredForm,
  storedFormOf,
} from './stored-forms.js';

/** A value as it travels to the database. `null` is SQL's NULL. */
export type Text = string | null;

/** TypeORM's driver passes these through, after a long search for other types. */
const PLAIN_TYPES = new Set<unknown>(['text', 'varchar', String, 'uuid', 'integer', 'int']);
const LITERAL = /^(?:'((?:[^']|'')*)'|(-?[\d.]+|true|false))(?:::[\w ]+(?:\[\])?)?$/i;
const SURROGATE = /[\ud800-\udfff]/;

/** Converts the values of one column as TypeORM and node-postgres do. */
export class ColumnCodec {
  /** As TypeORM's driver normalises it, such as `character varying`. */
  readonly type: string;
  readonly form: StoredForm;
  readonly isJson: boolean;
  readonly isSpatial: boolean;
  /** Null if it has none, and undefined if it is SQL that a replay could not repeat. */
  readonly defaultText: Text | undefined;
  /** The default as the database gave it at start-up, where `form` cannot tell. */
  storedDefault: { readonly oid: number; readonly text: string } | undefined;
  private readonly dataSource: DataSource;
  private readonly isPlain: boolean;
  private readonly isDirect: boolean;

  constructor(readonly column: Column) {
    this.dataSource = column.entityMetadata.connection;
    const { driver } = this.dataSource;
    this.type = driver.normalizeType(column);
    this.form = storedFormOf(column, this.type);
    this.isJson = this.type === 'json' || this.type === 'jsonb';
    this.isSpatial = driver.spatialTypes.includes(column.type);
    this.isPlain = !column.transformer && PLAIN_TYPES.has(column.type);
    this.isDirect = !column.embeddedMetadata && !column.referencedColumn;
    this.defaultText = this.literalDefault();
  }

  /** Such as `Order.total`. */
  get label(): string {
    return `${this.column.entityMetadata.name}.${this.column.propertyPath}`;
  }

  get(row: ObjectLiteral): unknown {
    return this.isDirect ? row[this.column.propertyName] : this.column.getEntityValue(row);
  }

  set(row: ObjectLiteral, value: unknown): void {
    if (this.isDirect) row[this.column.propertyName] = value;
    else this.column.setEntityValue(row, value);
  }

  /** Undefined where TypeORM would send no value. It runs the column's transformers. */
  textOf(value: unknown): Text | undefined {
    if (typeof value === 'function') {
      throw new TypeError(`${this.label} was given a function. Give a value, or use "manager".`);
    }
    const { column, dataSource } = this;
    let prepared: unknown = this.isPlain
      ? value
      : dataSource.driver.preparePersistentValue(value, column);
    if (this.isJson && column.isArray && typeof prepared === 'string') {
      // TypeORM makes one JSON text of the list, which PostgreSQL refuses for an array.
      prepared = (JSON.parse(prepared) as unknown[]).map((item) => JSON.stringify(item));
    }
    return prepared === undefined ? undefined : this.parameterText(prepared);
  }

  /** The text of a value that needs no more than node-postgres. */
  parameterText(value: unknown): Text {
    if (typeof value === 'number') return String(value);
    const sent = typeof value === 'string' ? value : parameterOf(this.dataSource, value);
    if (sent === null) return null;
    if (typeof sent !== 'string') {
      return this.type === 'bytea' ? `\\x${sent.toString('hex')}` : sent.toString();
    }
    // Half of a surrogate pair has no UTF-8. The driver's encoding replaces it, and so does this.
    return SURROGATE.test(sent) ? Buffer.from(sent).toString() : sent;
  }

  /** The entity's value for what node-postgres has read. */
  valueOf(raw: unknown): unknown {
    return this.isPlain ? raw : this.dataSource.driver.prepareHydratedValue(raw, this.column);
  }

  /** What the column would give back. Undefined if only the database can tell. */
  storedFormOf(text: Text): Text | undefined {
    if (text !== null) return this.form.of(text);
    return this.column.isNullable ? null : undefined;
  }

  /** The entity's value for a stored form. */
  readBack(stored: Text, oid = this.form.oid): unknown {
    const raw = stored === null ? null : parseValue(this.dataSource, oid, stored);
    return this.valueOf(this.type === 'jsonb' ? inJsonbOrder(raw) : raw);
  }

  /** Whether no row can hold this text, so that none has it as its key. */
  isTooLong(text: string): boolean {
    const most = lengthOf(this.column, this.type);
    return text.length > most && !this.column.isArray && charactersIn(text.trimEnd()) > most;
  }

  /** What a new row gets if it leaves the column out. */
  omittedText(): Text {
    const text = this.transformedAbsence();
    if (text !== undefined) return text;
    if (this.defaultText !== undefined) return this.defaultText;
    throw new TypeError(
      `${this.label} needs a value: its default is SQL, which a replay could not repeat.`,
    );
  }

  /** The entity's value for `omittedText`. */
  omittedValue(text: Text): unknown {
    const stored = this.storedFormOf(text);
    if (stored !== undefined) return this.readBack(stored);
    const { storedDefault } = this;
    if (!storedDefault || text !== this.defaultText) return text;
    return this.readBack(storedDefault.text, storedDefault.oid);
  }

  /** TypeORM shows a transformer the missing value. One that is not written for it has no say. */
  private transformedAbsence(): Text | undefined {
    if (!this.column.transformer) return undefined;
    try {
      const text = this.textOf(undefined);
      if (text === null) return this.column.isNullable ? null : undefined;
      return text === 'NaN' || text === 'undefined' ? undefined : text;
    } catch {
      return undefined;
    }
  }

  private literalDefault(): Text | undefined {
    const { column } = this;
    if (column.isDiscriminator) return column.entityMetadata.discriminatorValue ?? null;
    const sql = this.dataSource.driver.normalizeDefault(column);
    if (sql === undefined || /^null$/i.test(sql)) return column.isVersion ? '1' : null;
    if (/^array\[\]/i.test(sql)) return '{}';
    const [, quoted, bare] = LITERAL.exec(sql) ?? [];
    const text = quoted?.replaceAll("''", "'") ?? bare;
    const isTime = /^(date|time|ts(tz)?(multi)?range)/.test(this.type);
    const moves = isTime && /now|today|tomorrow|yesterday/i.test(sql);
    return moves || this.isSpatial ? undefined : text;
  }
}
