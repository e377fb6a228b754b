import type { DataSource, EntityManager, ObjectLiteral } from 'typeorm';
import { type Tenancy } from '../../kernel/tenancy.js';
import type { EntityDefinition } from '../../database/internals/entity-view.js';
import { type HostTransaction, joinedRunner } from '../../database/transaction-scope.js';
import type { EventRecord } from '../../events/event-record.js';
import {
  type BatchDocuments,
  type DocumentCollection,
  documentsOver,
} from '../documents/document-collection.js';
import type { RowBatch } from '../rows/row-batch.js';
import { pathOf } from '../rows/table-mapping.js';
import type { Rows } from '../rows/table-rows.js';

/** The transaction that a projector or an inline handler runs in. */
export interface BatchContext {
  /** An entity's rows, loaded and written back once per batch. */
  readonly rows: <Row extends ObjectLiteral>(entity: EntityDefinition<Row>) => Rows<Row>;
  readonly documents: <Document>(of: DocumentCollection<Document>) => BatchDocuments<Document>;
  /** For all that `rows` cannot do. It sees pending rows, at one statement per call. */
  readonly manager: EntityManager;
  /** An entity's table, quoted for SQL. It differs between versions, and during a rebuild. */
  readonly table: (entity: EntityDefinition) => string;
  /** Whether this is the live read model, a rebuild of it, or a copy for `verify`. */
  readonly target: ProjectionTarget;
}

/** What a projector is writing to. */
export type ProjectionTarget = 'live' | 'rebuild' | 'verify';

/** What an `@Inline()` handler gets beside the event. */
export interface InlineContext extends BatchContext {
  readonly record: EventRecord;
}

/** What a projector's `@On` method gets beside the event. */
export interface ProjectionContext extends InlineContext {
  /** Ends a background batch after this event. An inline projector commits with its command. */
  readonly commitEarly: () => void;
}

/** @param check Throws for an entity that the code must not write. */
export function batchContextOf(
  transaction: HostTransaction,
  view: DataSource,
  batch: RowBatch,
  target: ProjectionTarget,
  check: (entity: EntityDefinition) => void = () => undefined,
): BatchContext {
  const rows: BatchContext['rows'] = (entity) => {
    check(entity);
    return batch.rows(entity);
  };
  return new TransactionContext(transaction, view, rows, target, batch.tenancy);
}

class TransactionContext implements BatchContext {
  private joined: EntityManager | undefined;

  constructor(
    private readonly transaction: HostTransaction,
    private readonly view: DataSource,
    readonly rows: BatchContext['rows'],
    readonly target: ProjectionTarget,
    private readonly tenancy: Tenancy,
  ) {}

  readonly documents: BatchContext['documents'] = ({ entity, isShared }) =>
    documentsOver(this.rows(entity), isShared ? undefined : this.tenancy);
  readonly table: BatchContext['table'] = (entity) => pathOf(this.view.getMetadata(entity));

  get manager(): EntityManager {
    return (this.joined ??= joinedRunner(this.transaction, this.view).manager);
  }
}

/** A batch's context, for one event. `manager` is still only made when it is used. */
export class EventContext implements ProjectionContext {
  readonly rows: BatchContext['rows'];
  readonly documents: BatchContext['documents'];
  readonly table: BatchContext['table'];
  readonly target: ProjectionTarget;

  constructor(
    private readonly batch: BatchContext,
    readonly record: EventRecord,
    readonly commitEarly: () => void = () => undefined,
  ) {
    this.rows = batch.rows;
    this.documents = batch.documents;
    this.table = batch.table;
    this.target = batch.target;
  }

  get manager(): EntityManager {
    return this.batch.manager;
  }
}
