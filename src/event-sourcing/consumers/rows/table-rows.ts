import type { DeepPartial, ObjectLiteral } from 'typeorm';
import type { Transaction } from '../../database/transaction.js';
import { runInContext } from '../../kernel/message-context.js';
import { RowSlot } from './row-slot.js';
import type { Key, TableMapping } from './table-mapping.js';
import { TableWrites } from './table-writes.js';

/** A primary key: its one value, or an object with its fields. */
export type RowKey<Row> = string | number | bigint | Date | Partial<Row>;

/**
 * The rows of one entity. Changes stay in memory, and are written back once per batch.
 *
 * Transformers, embedded classes, naming strategies and `@VersionColumn` apply, and a column that
 * you do not change is not written. The result is the same however events fall into batches.
 *
 * When a key comes from a field or a tag of the event, the rows of later events are loaded with the
 * first. It costs more statements where only the database can tell the result: for a key with
 * several spellings (`citext`, `inet`, a `numeric` with no precision), after a value such as an
 * `interval` or a range is set, and when a column that a unique index, a check or a trigger watches
 * is set.
 */
export interface Rows<Row> {
  /** The row with this key. Change it in place. Throws if there is none. */
  get(key: RowKey<Row>): Promise<Row>;
  /** Like `get`, but gives `undefined` if there is none. */
  find(key: RowKey<Row>): Promise<Row | undefined>;
  /**
   * Inserts or replaces a whole row, without loading it. Returns the row, to change further.
   * Columns that it leaves out get their defaults. One whose default is SQL, such as `now()`, needs
   * a value.
   */
  put(row: DeepPartial<Row>): Row;
  /** Deletes the row with this key, if there is one. */
  remove(key: RowKey<Row>): void;
}

/** Every event finds the rows as if those before it had saved theirs, and it had loaded its own. */
export class TableRows implements Rows<ObjectLiteral> {
  private readonly slots = new Map<string, RowSlot>();
  private readonly writes: TableWrites;
  /** Given to the current event, in the order in which it first asked for them. */
  private inUse: RowSlot[] = [];
  /** Given to any event since the last flush. */
  private readonly touched = new Set<RowSlot>();
  private event = 0;
  /** Counts the writes that may have changed rows past their slots. */
  private generation = 0;
  /**
   * The current event has used a key that may be another slot's in another spelling. Only the
   * database can tell, so each of the event's calls goes there.
   */
  private isUnbatched = false;
  private loading: Promise<void> | undefined;

  constructor(
    private readonly mapping: TableMapping,
    private readonly tx: Transaction,
    private readonly guessKeys: (asked: Key) => readonly Key[],
  ) {
    this.writes = new TableWrites(mapping, tx);
  }

  get size(): number {
    return this.slots.size;
  }

  async get(given: RowKey<ObjectLiteral>): Promise<ObjectLiteral> {
    const { mapping } = this;
    const key = this.prepareFor(mapping.keyOf(given));
    const row = (this.cached(key) ?? (await this.loaded(key)))?.row;
    if (row) return row;
    throw new Error(
      `${mapping.metadata.name} has no row ${mapping.describeKey(key)}. Use find() where a row may be missing.`,
    );
  }

  async find(given: RowKey<ObjectLiteral>): Promise<ObjectLiteral | undefined> {
    const key = this.prepareFor(this.mapping.keyOf(given));
    return (this.cached(key) ?? (await this.loaded(key)))?.row;
  }

  put(fields: ObjectLiteral): ObjectLiteral {
    const created = this.mapping.create(fields);
    const key = this.prepareFor(this.mapping.keyOf(created.row));
    this.claim(key).put(key, created);
    return created.row;
  }

  remove(given: RowKey<ObjectLiteral>): void {
    const key = this.prepareFor(this.mapping.keyOf(given));
    if (!this.mapping.rulesOut(key)) this.claim(key).remove();
  }

  nextEvent(): void {
    if (this.inUse.length > 0) {
      this.save(this.inUse);
      this.inUse = [];
    }
    if (this.isUnbatched) this.distrust();
    this.isUnbatched = false;
    this.event++;
  }

  /** A statement may have changed any row. */
  distrust(): void {
    this.generation++;
  }

  /** Sends what has changed, and waits for nothing. */
  flush(): void {
    // A hook may have kept a row, and changed it without asking for it again.
    for (const slot of this.touched) if (slot.event !== this.event) this.saveRow(slot, false);
    this.touched.clear();
    this.save(this.inUse);
    for (const slot of this.inUse) this.touched.add(slot);
    this.writes.send();
  }

  private prepareFor(key: Key): Key {
    this.isUnbatched ||= !key.isExact;
    if (!this.isUnbatched) return key;
    this.writes.send();
    this.save(this.inUse.filter((slot) => !slot.isIncomplete));
    this.distrust();
    return key;
  }

  private isCurrent(slot: RowSlot): boolean {
    if (slot.isPut) return true;
    return slot.generation === this.generation && (!slot.isUncertain || slot.event === this.event);
  }

  private cached(key: Key): RowSlot | undefined {
    const slot = this.slots.get(key.identity);
    if (!slot) return undefined;
    const isNewEvent = slot.event !== this.event;
    if (isNewEvent) this.saveRow(slot, false);
    if (!this.isCurrent(slot)) return undefined;
    slot.refresh(isNewEvent);
    return this.use(slot);
  }

  private async loaded(key: Key): Promise<RowSlot | undefined> {
    if (this.mapping.rulesOut(key)) return undefined;
    for (;;) {
      await (this.loading ??= this.load(key).finally(() => (this.loading = undefined)));
      const slot = this.cached(key);
      if (slot) return slot;
    }
  }

  private slotOf(key: Key): RowSlot {
    let slot = this.slots.get(key.identity);
    if (!slot) this.slots.set(key.identity, (slot = new RowSlot(this.mapping, key)));
    return slot;
  }

  /** The slot of a row that is about to be replaced or removed, whatever the table holds. */
  private claim(key: Key): RowSlot {
    const slot = this.use(this.slotOf(key));
    slot.generation = this.generation;
    return slot;
  }

  private use(slot: RowSlot): RowSlot {
    if (slot.event === this.event) return slot;
    slot.event = this.event;
    this.inUse.push(slot);
    this.touched.add(slot);
    return slot;
  }

  /** Removals go first, because they free unique values. */
  private save(slots: readonly RowSlot[]): void {
    for (const slot of slots) {
      if (slot.isRemoved) this.writes.remove(slot.key);
      slot.isRemoved = false;
    }
    for (const slot of slots) this.saveRow(slot, true);
    if (this.isUnbatched) this.writes.send();
  }

  private saveRow(slot: RowSlot, inPlace: boolean): void {
    const { mapping, writes } = this;
    const { row, key } = slot;
    const changes = slot.takeChanges(inPlace);
    if (!row || !changes) return;
    const isRekeyed = (index: number): boolean =>
      changes[index] !== undefined && changes[index] !== key.texts[index];
    if (isRekeyed(mapping.tenantIndex)) {
      throw new Error(`A row of ${mapping.metadata.name} cannot move to another tenant.`);
    }
    // A row is saved after its event, when another tenant's may be the current one.
    const tenant = key.texts[mapping.tenantIndex] ?? undefined;
    const newKey = mapping.keyIndexes.some(isRekeyed)
      ? runInContext({ tenant }, () => mapping.keyOf(row))
      : key;
    this.isUnbatched ||= !newKey.isExact;
    if (this.isUnbatched) writes.send();
    if (newKey.identity === key.identity) return writes.write(key, changes, slot.isUncertain);
    // Like `save`, a changed key stores another row, and leaves the first as it was.
    slot.loaded(undefined);
    slot.generation = -1;
    const copy = this.claim(newKey);
    copy.put(newKey, { row });
    this.saveRow(copy, true);
  }

  private async load(asked: Key): Promise<void> {
    const { generation, writes } = this;
    const { statements } = this.mapping;
    // After a write past the batch, rows that are loaded ahead would be stale before their use.
    const guessed = generation === 0 ? this.guessKeys(asked) : [];
    const wanted = new Set([this.slotOf(asked)]);
    for (const key of guessed) {
      const slot = this.slotOf(key);
      if (!this.isCurrent(slot)) wanted.add(slot);
    }
    const slots = [...wanted];
    const mayHaveChanged = (slot: RowSlot): boolean => {
      if (slot.event === this.event && !slot.isPut) this.save([slot]);
      return writes.has(slot.key.identity);
    };
    if (slots.filter(mayHaveChanged).length > 0) writes.send();
    const keys = slots.map(({ key }) => key.texts);
    const found = await this.tx.query<ObjectLiteral>(
      statements.select,
      statements.parameters(keys, (_key, index) => String(index)),
    );
    const byIndex = new Map(found.map((raw) => [Number(raw['#']), raw]));
    slots.forEach((slot, index) => {
      // The event may have gone on meanwhile, if it started several calls at once.
      if (this.isCurrent(slot) || mayHaveChanged(slot)) return;
      slot.loaded(byIndex.get(index));
      slot.generation = generation;
    });
  }
}
