import {
  type Attributes,
  isSpanContextValid,
  ROOT_CONTEXT,
  type SpanContext,
  SpanKind,
  trace,
} from '@opentelemetry/api';
import type { CausingEvent } from './message-context.js';
import { activeTracer, inSpan } from './tracer.js';

/** The metadata key under which an event names the span that appended it. */
export const TRACEPARENT = '_traceparent';

/** The SDK's default limit of links per span. */
const MAX_LINKS = 128;

/** The active span, in the form of the W3C header. */
export function traceparentNow(): string | undefined {
  const span = trace.getActiveSpan()?.spanContext();
  if (!span || !isSpanContextValid(span)) return undefined;
  return `00-${span.traceId}-${span.spanId}-${span.traceFlags.toString(16).padStart(2, '0')}`;
}

function spanContextOf(traceparent: unknown): SpanContext | undefined {
  if (typeof traceparent !== 'string') return undefined;
  const [, traceId, spanId, flags] =
    /^00-([\da-f]{32})-([\da-f]{16})-([\da-f]{2})$/.exec(traceparent) ?? [];
  if (!traceId || !spanId || !flags) return undefined;
  return { traceId, spanId, traceFlags: parseInt(flags, 16), isRemote: true };
}

/** A span for work that was caused elsewhere: in the trace of its cause, or `detached` and linked to it. */
export function causedSpan<T>(
  name: string,
  attributes: Attributes,
  { traceparent, detached }: { traceparent: unknown; detached?: boolean },
  work: () => Promise<T>,
): Promise<T> {
  const tracer = activeTracer();
  if (!tracer) return work();
  const cause = spanContextOf(traceparent);
  const links = cause && detached ? [{ context: cause }] : [];
  const parent = cause && !detached ? trace.setSpanContext(ROOT_CONTEXT, cause) : ROOT_CONTEXT;
  return inSpan(tracer, name, { kind: SpanKind.CONSUMER, attributes, links }, work, parent);
}

/** One event in a durable handler or saga. */
export function consumerSpan<T>(
  consumer: string,
  { id, type, position, metadata }: CausingEvent,
  work: () => Promise<T>,
): Promise<T> {
  const attributes = {
    'rollbook.consumer': consumer,
    'rollbook.event.id': id,
    'rollbook.event.type': type,
    'rollbook.event.position': position,
  };
  const cause = { traceparent: metadata[TRACEPARENT] };
  return causedSpan(`consume ${consumer}`, attributes, cause, work);
}

/** One attempt at a stored command. */
export function dispatchSpan<T>(
  command: {
    id: string;
    name: string;
    attempts: number;
    context: { traceparent?: string; timed?: boolean };
  },
  work: () => Promise<T>,
): Promise<T> {
  const { id, name, attempts, context } = command;
  const attributes = { 'rollbook.command.id': id, 'rollbook.attempt': attempts + 1 };
  const cause = { traceparent: context.traceparent, detached: context.timed };
  return causedSpan(`dispatch ${name}`, attributes, cause, work);
}

/** One batch of a background projector. It has many causes, so it links to them. */
export function projectionSpan<T>(
  projector: string,
  events: readonly CausingEvent[],
  work: () => Promise<T>,
): Promise<T> {
  const tracer = activeTracer();
  if (!tracer || events.length === 0) return work();
  const causes = new Set(events.map(({ metadata }) => metadata[TRACEPARENT]));
  const links = [...causes].slice(0, MAX_LINKS).flatMap((traceparent) => {
    const context = spanContextOf(traceparent);
    return context ? { context } : [];
  });
  const attributes = { 'rollbook.consumer': projector, 'rollbook.event.count': events.length };
  const options = { kind: SpanKind.CONSUMER, attributes, links };
  return inSpan(tracer, `project ${projector}`, options, work, ROOT_CONTEXT);
}
