export { EventSourcingModule, type EventSourcingAsyncOptions } from './event-sourcing.module.js';
export type {
  ConflictOptions,
  CommandOptions,
  ConsumerOptions,
  EventSourcingOptions,
  WriterOptions,
} from './kernel/options.js';

export { Clock } from './kernel/clock.js';
export { IdSource } from './kernel/id-source.js';
export {
  currentContext,
  runInContext,
  SYSTEM,
  type MessageContext,
} from './kernel/message-context.js';

export { pglitePoolOptions } from './database/pglite-pool.js';
export { isConnectionFailure } from './database/sql-errors.js';
export {
  AppendConflict,
  OutcomeUnknown,
  StoreUnavailable,
  UnknownEventType,
} from './kernel/failures.js';
export { fieldErrorsOf } from './kernel/field-errors.js';
export {
  DomainError,
  IdempotencyKeyReused,
  InvalidInput,
  TooLarge,
  type DomainErrorOptions,
  type FieldError,
  type RefusalKind,
} from './kernel/refusals.js';

export { Defaults } from './events/defaults.decorator.js';
export {
  DomainEvent,
  type DomainEventOptions,
  type TagSource,
} from './events/domain-event.decorator.js';
export type { EventQuery, QueryItem } from './events/event-query.js';
export {
  recordOf,
  type EventClass,
  type EventHeader,
  type EventOf,
  type EventRecord,
  type JsonObject,
  type JsonValue,
  type Metadata,
  type StoredEvent,
} from './events/event-record.js';
export type { EventData, EventSerializer } from './events/event-types.js';
export { On } from './events/on.decorator.js';
export type { TagValue } from './events/tags.js';

export { EventStore, type AppendCondition } from './store/event-store.js';
export type { Lane, LaneOutcome, LaneRefusal } from './store/lanes/lane.js';
export { LaneOutOfOrder } from './store/lanes/lane-cursors.js';
export { Lanes } from './store/lanes/lanes.js';
export { EventFeed, type FollowOptions } from './store/reads/event-feed.js';
export { EventReader, type ReadOptions } from './store/reads/event-reader.js';
export type { TagListing } from './store/reads/listings.js';
export { ReplicaReader } from './store/reads/replica-reader.js';
export {
  LateTags,
  type IndexTagsOptions,
  type LateTagStatus,
} from './store/late-tags/late-tags.js';
export { TagNotIndexed } from './store/late-tags/tag-not-indexed.js';
export {
  StorePlugin,
  type Append,
  type StoreHooks,
  type StorePluginOptions,
} from './store/plugins/store-plugin.decorator.js';
export type { Enrichment } from './store/writer/writer-extensions.js';
export { describeStore, type StoreDescription } from './store/schema/describe-store.js';
export { storeMigrations } from './store/schema/store-migrations.js';
export { StoreSchema, type MigrationStatus } from './store/schema/store-schema.js';
export type { AppendResult } from './store/writer/write.js';

export {
  EventRepository,
  type Decision,
  type DecisionContext,
  type Folds,
  type StatesOf,
} from './decisions/event-repository.js';
export type { AsOf } from './decisions/as-of.js';
export { after, DependentFolds, type FoldInput, type StateOf } from './decisions/fold-input.js';
export { fold, type BoundFold, type Fold } from './decisions/fold.js';
export * from './decisions/models/index.js';
export * from './events/values/index.js';

export * from './bus/index.js';
export * from './scheduling/index.js';
export * from './transports/relay/index.js';
export * from './transports/bullmq/index.js';
export * from './transports/nats/index.js';

export {
  documents,
  type BatchDocuments,
  type DocumentCollection,
} from './consumers/documents/document-collection.js';
export {
  DocumentStore,
  type DocumentPage,
  type DocumentSearch,
} from './consumers/documents/document-store.js';
export {
  projectAggregate,
  type AggregateFields,
  type ProjectAggregateOptions,
} from './consumers/documents/project-aggregate.js';
export {
  projectFold,
  type FoldProjector,
  type ProjectFoldOptions,
} from './consumers/documents/project-fold.js';
export type { DurableContext } from './consumers/durable/durable-consumer.js';
export type {
  BatchContext,
  InlineContext,
  ProjectionContext,
  ProjectionTarget,
} from './consumers/projectors/projection-context.js';
export {
  Projector,
  type ProjectorHooks,
  type ProjectorOptions,
} from './consumers/projectors/projector.decorator.js';
export { Consumers, type WaitOptions } from './consumers/consumers.js';
export type { ConsumerKind } from './consumers/checkpoints/checkpoint.js';
export type {
  ConsumerFailure,
  ConsumerReport,
  ConsumerStatus,
  ParkedEvent,
} from './consumers/consumer-reports.js';
export { ConsumerBehind, ConsumerFailed, UnknownConsumer } from './consumers/errors.js';
export type { RowDifference, TableComparison } from './consumers/rebuilds/compare-tables.js';
export {
  Rebuilds,
  type RebuildOptions,
  type RebuildProgress,
  type RebuildResult,
  type Verification,
} from './consumers/rebuilds/rebuilds.js';
export type { RowKey, Rows } from './consumers/rows/table-rows.js';

export { GENERATE } from './generators/generate.cli.js';
export * from './privacy/index.js';
export * from './tenancy/index.js';

export * from './operations/index.js';
