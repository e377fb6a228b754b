export {
  Aggregate,
  AggregateNotFound,
  AggregateOf,
  Subtype,
  type AggregateClass,
  type AggregateOptions,
} from './aggregate.js';
export type { AggregateCommandOptions } from './aggregate-commands.js';
export { ClosedBy } from './closing-events.js';
export { Model, recordedBy, type ModelClass } from './model.js';
export { Models } from './models.js';
export { Snapshot, type SnapshotOptions } from './snapshots/snapshot.decorator.js';
