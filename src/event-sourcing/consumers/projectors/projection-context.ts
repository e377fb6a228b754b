import type { DataSource, EntityManager, ObjectLiteral } from 'typeorm';
import type { EntityDefinition } from '../../database/entity-view.js';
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
  let manager: EntityManager | undefined;
  return {
    rows,
    documents: (collection) => documentsOver(rows(collection.entity)),
    get manager() {
      return (manager ??= joinedRunner(transaction, view).manager);
    },
    table: (entity) => pathOf(view.getMetadata(entity)),
    target,
  };
}

/** The batch's context with more fields. It inherits, so `manager` is still only made when used. */
export function extend<Extra extends object>(
  context: BatchContext,
  extra: Extra,
): BatchContext & Extra {
  return Object.assign(Object.create(context) as BatchContext, extra);
}
