export { aggregateHandlers } from './aggregate-handlers.js';
export {
  Durable,
  Inline,
  type DurableOptions,
  type DurableSagaOptions,
  type InlineOptions,
} from './delivery.js';
export { EventEnricher, type Enricher, type EventEnricherOptions } from './enrichers.js';
export { HandlesEvents, type EventSelector } from './event-selection.js';
export { BusGuard, type BusGuardOptions, type Guard } from './guards.js';
export { HandlesCommand, HandlesQuery } from './handler-methods.js';
export type { BusName } from './matching.js';
export {
  DomainCommand,
  DomainQuery,
  type CommandFailure,
  type DomainCommandOptions,
  type MessageClass,
  type MessageKind,
} from './message-names.js';
export { MessageRegistry, type MessageData, type RegisteredMessage } from './message-registry.js';
export { BusMiddleware, type BusMiddlewareOptions, type Middleware } from './middleware.js';
export { Transactional } from './transactional.middleware.js';
export type { Enrichment } from '../store/writer/writer-extensions.js';
