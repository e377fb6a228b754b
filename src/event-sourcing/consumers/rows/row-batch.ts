import type { DataSource, ObjectLiteral } from 'typeorm';
import { type Tenancy } from '../../kernel/tenancy.js';
import type { EntityDefinition } from '../../database/internals/entity-view.js';
import type { Transaction } from '../../database/transaction.js';
import type { EventRecord } from '../../events/event-record.js';
import { likelyKeys } from './likely-keys.js';
import { TableMapping } from './table-mapping.js';
import { type Rows, TableRows } from './table-rows.js';

/** The read-model rows that one transaction has loaded or changed. */
export class RowBatch {
  private readonly tables = new Map<EntityDefinition, TableRows>();
  private events: readonly EventRecord[] = [];
  private index = 0;

  constructor(
    private readonly tx: Transaction,
    private readonly view: DataSource,
    readonly tenancy: Tenancy,
  ) {}

  /** How many rows it holds. */
  get size(): number {
    return [...this.tables.values()].reduce((sum, table) => sum + table.size, 0);
  }

  /** Ends the event before, and tells the batch which event is being applied and which follow. */
  moveTo(events: readonly EventRecord[], index: number): void {
    this.events = events;
    this.index = index;
    for (const table of this.tables.values()) table.nextEvent();
  }

  rows<Row extends ObjectLiteral>(entity: EntityDefinition<Row>): Rows<Row> {
    return this.tableOf(entity) as unknown as Rows<Row>;
  }

  /** Makes pending rows visible to a statement of the application. */
  beforeStatement(mayWrite: boolean): void {
    this.flush();
    if (mayWrite) for (const table of this.tables.values()) table.distrust();
  }

  /** Hands what has changed to the transaction, and waits for nothing. */
  flush(): void {
    for (const table of this.tables.values()) table.flush();
  }

  private tableOf(entity: EntityDefinition): TableRows {
    let table = this.tables.get(entity);
    if (!table) {
      const mapping = TableMapping.of(this.view.getMetadata(entity));
      table = new TableRows(mapping, this.tx, (key) =>
        likelyKeys(mapping, key, this.events, this.index),
      );
      this.tables.set(entity, table);
    }
    return table;
  }
}
