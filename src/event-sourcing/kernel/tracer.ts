import {
  type Context,
  context,
  type Span,
  type SpanOptions,
  SpanStatusCode,
  trace,
  type Tracer,
  type TracerProvider,
} from '@opentelemetry/api';
import { DomainError } from './refusals.js';

const SCOPE = 'rollbook';

type Proxy = TracerProvider & { getDelegateTracer?(name: string): Tracer | undefined };

/** Undefined while no SDK is registered, so that callers can skip even the making of a closure. */
export function activeTracer(): Tracer | undefined {
  const provider: Proxy = trace.getTracerProvider();
  return provider.getDelegateTracer ? provider.getDelegateTracer(SCOPE) : provider.getTracer(SCOPE);
}

/** Runs `work` in a span. Of an error it records the class and code only: a message may quote data. */
export function inSpan<T>(
  tracer: Tracer,
  name: string,
  options: SpanOptions,
  work: (span: Span) => Promise<T>,
  parent: Context = context.active(),
): Promise<T> {
  return tracer.startActiveSpan(name, options, parent, async (span) => {
    try {
      return await work(span);
    } catch (error) {
      if (error instanceof DomainError) {
        span.setAttribute('rollbook.refusal', error.code);
      } else {
        span.setAttribute('error.type', error instanceof Error ? error.name : '_OTHER');
        span.setStatus({ code: SpanStatusCode.ERROR });
      }
      throw error;
    } finally {
      span.end();
    }
  });
}
