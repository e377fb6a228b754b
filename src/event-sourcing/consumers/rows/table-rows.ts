import type { DeepPartial, ObjectLiteral } from 'typeorm';
import type { Transaction } from '../../database/transaction.js';
import type { TableMapping } from './table-mapping.js';

/** A primary key: its one value, or an object with its fields. */
export type RowKey<Row> = string | number | bigint | Date | Partial<Row>;

/** The rows of one entity. Changes stay in memory, and are written back once per batch. */
export interface Rows<Row> {
  /** The row with this key. Change it in place. Throws if there is none. */
  get(key: RowKey<Row>): Promise<Row>;
  /** Like `get`, but gives `undefined` if there is none. */
  find(key: RowKey<Row>): Promise<Row | undefined>;
  /** Inserts or replaces a whole row, without loading it. Returns the row, to change further. */
  put(row: DeepPartial<Row>): Row;
  /** Deletes the row with this key, if there is one. */
  remove(key: RowKey<Row>): void;
}

interface Slot {
  readonly keyValues: readonly unknown[];
  row: ObjectLiteral | undefined;
  /** What the table holds, as JSON: `null` for no row, `undefined` if that is not known. */
  stored: string | null | undefined;
  /** The count of the application's own writes when this slot was last known to be right. */
  generation: number;
}

export class TableRows implements Rows<ObjectLiteral> {
  private readonly slots = new Map<string, Slot>();
  /** May differ from the table. */
  private candidates = new Set<Slot>();
  /** Handed out for the current event, so they may still change after a flush. */
  private readonly inUse: Slot[] = [];
  private generation = 0;
  private loading: Promise<void> | undefined;

  constructor(
    private readonly mapping: TableMapping,
    private readonly tx: Transaction,
    private readonly guessKeys: (keyValues: readonly unknown[]) => unknown[][],
  ) {}

  get size(): number {
    return this.slots.size;
  }

  async get(key: RowKey<ObjectLiteral>): Promise<ObjectLiteral> {
    const { mapping } = this;
    const keyValues = mapping.keyValuesOf(key);
    const { row } = this.cached(keyValues) ?? (await this.loaded(keyValues));
    if (row) return row;
    throw new Error(
      `${mapping.metadata.name} has no row ${mapping.keyJson(keyValues)}. Use find() where a row may be missing.`,
    );
  }

  async find(key: RowKey<ObjectLiteral>): Promise<ObjectLiteral | undefined> {
    const keyValues = this.mapping.keyValuesOf(key);
    return (this.cached(keyValues) ?? (await this.loaded(keyValues))).row;
  }

  put(fields: ObjectLiteral): ObjectLiteral {
    const row = this.mapping.create(fields);
    this.replace(this.mapping.keyValuesOf(row), row);
    return row;
  }

  remove(key: RowKey<ObjectLiteral>): void {
    this.replace(this.mapping.keyValuesOf(key), undefined);
  }

  nextEvent(): void {
    this.inUse.length = 0;
  }

  /** The application has sent a statement that may have changed any row. */
  distrust(): void {
    this.generation++;
  }

  /** Sends what has changed: at most one DELETE and one upsert. */
  flush(): void {
    const removed: string[] = [];
    const changed: string[] = [];
    for (const slot of this.candidates) {
      const json = slot.row ? this.mapping.rowJson(slot.row) : null;
      if (json === slot.stored) continue;
      slot.stored = json;
      if (json === null) removed.push(this.mapping.keyJson(slot.keyValues));
      else changed.push(json);
    }
    this.candidates = new Set(this.inUse);
    if (removed.length > 0) this.tx.send(this.mapping.delete, [`[${removed.join()}]`]);
    if (changed.length > 0) this.tx.send(this.mapping.upsert, [`[${changed.join()}]`]);
  }

  private cached(keyValues: readonly unknown[]): Slot | undefined {
    const slot = this.slots.get(this.mapping.identityOf(keyValues));
    return slot?.generation === this.generation ? this.use(slot) : undefined;
  }

  private async loaded(keyValues: readonly unknown[]): Promise<Slot> {
    for (;;) {
      await (this.loading ??= this.loadAround(keyValues).finally(() => (this.loading = undefined)));
      const slot = this.cached(keyValues);
      if (slot) return slot;
    }
  }

  private use(slot: Slot): Slot {
    this.candidates.add(slot);
    this.inUse.push(slot);
    return slot;
  }

  private replace(keyValues: readonly unknown[], row: ObjectLiteral | undefined): void {
    const identity = this.mapping.identityOf(keyValues);
    const { generation } = this;
    const slot = this.slots.get(identity) ?? { keyValues, row, stored: undefined, generation };
    if (slot.generation !== generation) slot.stored = undefined;
    slot.row = row;
    slot.generation = generation;
    this.slots.set(identity, this.use(slot));
  }

  private loadAround(asked: readonly unknown[]): Promise<void> {
    if (this.generation === 0) return this.load([asked, ...this.guessKeys(asked)]);
    // Once the application writes by itself, rows loaded ahead would be stale before their use.
    this.flush();
    return this.load([asked]);
  }

  async load(keys: readonly (readonly unknown[])[]): Promise<void> {
    const { mapping, generation } = this;
    const wanted = new Map(keys.map((keyValues) => [mapping.identityOf(keyValues), keyValues]));
    const isKnown = (identity: string): boolean =>
      (this.slots.get(identity)?.generation ?? -1) >= generation;
    for (const identity of wanted.keys()) if (isKnown(identity)) wanted.delete(identity);
    const json = [...wanted.values()].map((keyValues) => mapping.keyJson(keyValues));
    const found = new Map<string, ObjectLiteral>();
    for (const raw of await this.tx.query<ObjectLiteral>(mapping.select, [
      `[${json.join()}]`,
    ])) {
      const row = mapping.hydrate(raw);
      found.set(mapping.identityOf(mapping.keyValuesOf(row)), row);
    }
    for (const [identity, keyValues] of wanted) {
      if (isKnown(identity)) continue;
      const loaded = found.get(identity);
      // A row that the projector still holds is refreshed in place.
      const held = this.slots.get(identity);
      const row = loaded && held?.row ? Object.assign(held.row, loaded) : loaded;
      const stored = row ? mapping.rowJson(row) : null;
      const fresh = { keyValues, row, stored, generation };
      this.slots.set(identity, held ? Object.assign(held, fresh) : fresh);
    }
  }
}
