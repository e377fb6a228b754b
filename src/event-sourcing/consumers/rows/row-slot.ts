import type { ObjectLiteral } from 'typeorm';
import type { ColumnCodec, Text } from './column-codec.js';
import type { Key, NewRow, TableMapping } from './table-mapping.js';
import type { Texts } from './table-statements.js';

const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;

/** One key of a table in a batch: the row that events are given, and what they have done to it. */
export class RowSlot {
  row: ObjectLiteral | undefined;
  /** The table's count of writes past the batch, when this slot was last known to be right. */
  generation = -1;
  /** The number of the event that used it last. */
  event = -1;
  /** Whether `put` or `remove` has been called since its changes were last taken. */
  isPut = false;
  isRemoved = false;
  /** Whether it holds a value of which only the database can tell how it reads back. */
  isUncertain = false;
  /** Loaded, and not yet made an entity: no code of the application runs for a guessed row. */
  private raw: ObjectLiteral | undefined;
  private omitted: Texts | undefined;
  /** Each column's value when it was last looked at. */
  private values: unknown[] = [];
  /** The texts of those that are objects, which show a change in place. */
  private texts: (Text | undefined)[] = [];
  /** The stored forms of what has been written since the row was last given out. */
  private written: (Text | undefined)[] | undefined;

  constructor(
    private readonly mapping: TableMapping,
    public key: Key,
  ) {}

  loaded(raw: ObjectLiteral | undefined): void {
    this.raw = raw;
    if (!raw) this.row = undefined;
    this.isPut = this.isUncertain = false;
    this.written = this.omitted = undefined;
  }

  put(key: Key, { row, omitted }: NewRow): void {
    this.loaded(undefined);
    this.key = key;
    this.row = row;
    this.isPut = true;
    this.omitted = omitted;
    omitted?.forEach((_text, index) => this.see(index, this.mapping.codecAt(index).get(row)));
  }

  remove(): void {
    this.loaded(undefined);
    this.isRemoved = true;
  }

  /** Whether `put` has left out a column that cannot be null, and it has not been set since. */
  get isIncomplete(): boolean {
    const lacks = (codec: ColumnCodec): boolean =>
      !codec.column.isNullable && (codec.get(this.row ?? {}) ?? null) === null;
    return this.isPut && this.mapping.codecs.some(lacks);
  }

  /** Makes the row what a load would give. A row that the projector still holds is refreshed in place. */
  refresh(isNewEvent: boolean): void {
    const { mapping, raw, written } = this;
    if (raw) {
      mapping.codecs.forEach((codec, index) => this.see(index, codec.valueOf(raw[index])));
      this.row ??= mapping.metadata.create() as ObjectLiteral;
    } else if (isNewEvent && this.row) {
      for (let index = 0; written && index < written.length; index++) {
        const stored = written[index];
        if (stored !== undefined) this.see(index, mapping.codecAt(index).readBack(stored));
      }
    } else return;
    this.raw = this.written = undefined;
    mapping.assign(this.row, this.values);
  }

  /**
   * The columns that have changed since the last call, or all of them after `put`.
   * @param inPlace Whether to look inside objects too.
   */
  takeChanges(inPlace: boolean): (Text | undefined)[] | undefined {
    const { row, isPut, omitted, mapping } = this;
    if (!row || this.raw) return undefined;
    let changes: (Text | undefined)[] | undefined;
    for (let index = 0; index < mapping.codecs.length; index++) {
      const codec = mapping.codecAt(index);
      const value = codec.get(row);
      const isGiven = isPut && omitted?.[index] === undefined;
      let text = isGiven ? this.givenText(index, value) : this.changedText(index, value, inPlace);
      if (text !== undefined && !mayWrite(codec, isPut)) {
        text = undefined;
        this.isUncertain = true;
      }
      if (isPut && text === undefined) text = omitted?.[index] ?? codec.omittedText();
      if (text === undefined) continue;
      (changes ??= new Array<Text | undefined>(mapping.codecs.length))[index] = text;
      this.write(index, value, text);
    }
    if (changes && !isPut) this.raiseVersion(row, changes);
    this.isPut = false;
    this.omitted = undefined;
    return changes;
  }

  private givenText(index: number, value: unknown): Text | undefined {
    return value === undefined ? undefined : this.mapping.codecAt(index).textOf(value);
  }

  /** As for TypeORM, neither `undefined` nor an equal object is a change. */
  private changedText(index: number, value: unknown, inPlace: boolean): Text | undefined {
    const before = this.values[index];
    const isSame = Object.is(value, before);
    if (isSame && !(inPlace && isObject(value))) return undefined;
    const text = this.givenText(index, value);
    if (text !== undefined && text !== this.texts[index]) return text;
    // The next event gets the former object again, unless that was changed before it was replaced.
    if (!isSame && isObject(before) && this.givenText(index, before) !== this.texts[index]) {
      this.isUncertain = true;
    }
    return undefined;
  }

  private raiseVersion(row: ObjectLiteral, changes: (Text | undefined)[]): void {
    const index = this.mapping.versionIndex;
    if (index < 0 || changes[index] !== undefined) return;
    const text = String(Number(this.values[index]) + 1);
    const codec = this.mapping.codecAt(index);
    codec.set(row, codec.omittedValue(text));
    this.write(index, codec.get(row), (changes[index] = text));
  }

  private write(index: number, value: unknown, text: Text): void {
    const stored = this.mapping.codecAt(index).storedFormOf(text);
    this.isUncertain ||= stored === undefined;
    (this.written ??= [])[index] = stored;
    // An object that was given as a default has its own text already.
    if (this.omitted?.[index] === text && value === this.values[index]) return;
    this.values[index] = value;
    this.texts[index] = isObject(value) ? text : undefined;
  }

  private see(index: number, value: unknown): void {
    this.values[index] = value;
    this.texts[index] = isObject(value) ? this.mapping.codecAt(index).textOf(value) : undefined;
  }
}

/** The options `insert` and `update`. A default that is SQL cannot take a given value's place. */
function mayWrite({ column, defaultText }: ColumnCodec, isPut: boolean): boolean {
  if (column.isPrimary) return true;
  return isPut ? column.isInsert || defaultText === undefined : column.isUpdate;
}
