import { Injectable } from '@nestjs/common';
import { currentContext, type MessageContext } from '../kernel/message-context.js';
import { Providers } from '../kernel/discovery.js';
import type { Metadata } from '../events/event-record.js';
import { checkOwnMetadata } from '../events/metadata.js';
import { type Enrichment, WriterExtensions } from '../store/writer/writer-extensions.js';
import { TRACEPARENT, traceparentNow } from '../kernel/spans.js';
import { activeTracer } from '../kernel/tracer.js';

/** Adds metadata and tags to events as they are stored. */
export interface Enricher {
  /** Synchronous and quick: it runs under the writer lock, and may run again. */
  enrich(event: object, context: MessageContext): Enrichment | undefined;
}

/** Options of `@EventEnricher`. */
export interface EventEnricherOptions {
  /** Lower runs first; of two values for one key, the later is stored. Default: 0. */
  readonly order?: number;
}

const ENRICHER = Symbol('rollbook.enricher');
const TOOLKIT_KEYS = ['correlationId', 'causationId', 'actor', 'command'];

/** Registers a provider as an {@link Enricher}. */
export function EventEnricher(
  options: EventEnricherOptions = {},
): (enricherClass: new (...args: never[]) => Enricher) => void {
  return (enricherClass) => {
    Injectable()(enricherClass);
    Reflect.defineMetadata(ENRICHER, options, enricherClass);
  };
}

/** Hands the application's enrichers to the writer, and that of tracing if an SDK is registered. */
@Injectable()
export class Enrichers {
  constructor(
    private readonly providers: Providers,
    private readonly extensions: WriterExtensions,
  ) {}

  register(): void {
    const marked = this.providers
      .marked<EventEnricherOptions, Enricher>(ENRICHER)
      .sort((a, b) => (a.mark.order ?? 0) - (b.mark.order ?? 0));
    for (const { instance } of marked) {
      this.extensions.enrichers.push((event) => {
        const enrichment = instance.enrich(event, currentContext());
        if (enrichment && 'then' in enrichment) {
          Promise.resolve(enrichment).catch(() => undefined);
          throw new TypeError(`${instance.constructor.name}.enrich must be synchronous.`);
        }
        if (enrichment?.metadata) assertOwnKeys(instance, enrichment.metadata);
        return enrichment;
      });
    }
    if (activeTracer()) this.extensions.enrichers.push(traceOfEvent);
  }
}

function assertOwnKeys(enricher: Enricher, metadata: Metadata): void {
  checkOwnMetadata(metadata);
  const taken = TOOLKIT_KEYS.find((key) => key in metadata);
  if (taken) {
    throw new TypeError(`${enricher.constructor.name} sets "${taken}", which the context sets.`);
  }
}

function traceOfEvent(): Enrichment | undefined {
  const traceparent = traceparentNow();
  return traceparent === undefined ? undefined : { metadata: { [TRACEPARENT]: traceparent } };
}
