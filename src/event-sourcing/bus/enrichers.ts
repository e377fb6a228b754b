import { Injectable } from '@nestjs/common';
import { declareAddedTags, PossibleTags, TAG_NAMES } from '../events/possible-tags.js';
import { currentContext, type MessageContext } from '../kernel/message-context.js';
import { Providers } from '../kernel/discovery.js';
import type { Metadata } from '../events/event-record.js';
import { checkOwnMetadata } from '../events/metadata.js';
import { noteMistakes } from '../kernel/mistakes.js';
import { assertParentheses, NUMBER, optionMistakes, type Rules } from '../kernel/option-rules.js';
import { type Enrichment, WriterExtensions } from '../store/writer/writer-extensions.js';
import { TRACEPARENT, traceparentNow } from '../kernel/spans.js';
import { activeTracer } from '../kernel/tracer.js';

/**
 * Adds metadata and tags to events as they are stored. It may not set `actor`, `command`,
 * `correlationId`, `causationId`, or a key that starts with `_`.
 */
export interface Enricher {
  /** Synchronous and quick: it runs under the writer lock, and may run again. */
  enrich(event: object, context: MessageContext): Enrichment | undefined;
}

/** Options of `@EventEnricher`. */
export interface EventEnricherOptions {
  /** Lower runs first; of two values for one key, the later is stored. Default: 0. */
  readonly order?: number;
  /** The names of all tags that it adds. Without them, no fold's tags can be checked. */
  readonly tags?: readonly string[];
}

const ENRICHER = Symbol('rollbook.enricher');
const RULES: Rules<EventEnricherOptions> = { order: NUMBER, tags: TAG_NAMES };
const TOOLKIT_KEYS = ['correlationId', 'causationId', 'actor', 'command'];

/** Registers a provider as an {@link Enricher}. */
export function EventEnricher(
  options: EventEnricherOptions = {},
): (enricherClass: new (...args: never[]) => Enricher) => void {
  assertParentheses('EventEnricher', options);
  return (enricherClass) => {
    const subject = `@EventEnricher on ${enricherClass.name}`;
    noteMistakes(optionMistakes(subject, options, RULES), enricherClass);
    declareAddedTags(enricherClass, options.tags);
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
    private readonly tags: PossibleTags,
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
        if (enrichment) this.tags.checkEnrichment(instance, enrichment);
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
