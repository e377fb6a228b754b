import type { InternalContext } from '../kernel/message-context.js';
import { invalid } from '../kernel/refusals.js';
import type { Metadata } from './event-record.js';
import { LIMITS } from './limits.js';
import { checkStorable } from './storable-text.js';

/** Refuses what is not a flat object of storable scalars. Undefined values are dropped. */
export function checkMetadata(metadata: Metadata): Metadata {
  const checked: Record<string, Metadata[string]> = {};
  let size = 0;
  for (const key of Object.keys(metadata)) {
    const value: unknown = metadata[key];
    if (value === undefined) continue;
    const field = `metadata.${checkStorable(key, 'metadata')}`;
    if (typeof value === 'string') checkStorable(value, field);
    else if (value !== null && typeof value !== 'boolean' && !Number.isFinite(value)) {
      throw invalid(field, 'must be text, a finite number, a boolean or null');
    }
    checked[key] = value as Metadata[string];
    size += key.length + String(checked[key]).length;
  }
  if (size > LIMITS.metadataLength) {
    throw invalid('metadata', `is longer than ${LIMITS.metadataLength} characters`);
  }
  return checked;
}

/** Metadata that an application adds. Keys that start with `_` are kept for the toolkit. */
export function checkOwnMetadata(metadata: Metadata): Metadata {
  const reserved = Object.keys(metadata).find((key) => key.startsWith('_'));
  if (reserved) throw invalid(`metadata.${reserved}`, 'starts with "_", which is reserved');
  return metadata;
}

/** The metadata of the events written in a context. Work that no event caused is caused by its request. */
export function metadataOf(context: InternalContext, correlationId: string): Metadata {
  if (correlationId.length > LIMITS.correlationIdLength) {
    throw invalid('correlationId', `is longer than ${LIMITS.correlationIdLength} characters`);
  }
  const own = context.metadata && checkOwnMetadata(context.metadata);
  const metadata: Record<string, Metadata[string] | undefined> = Object.assign(
    {},
    own,
    context.commandStamp,
  );
  metadata.correlationId = correlationId;
  metadata.causationId = context.causationId ?? correlationId;
  metadata.actor = context.actor;
  metadata.command = context.command;
  return checkMetadata(metadata as Metadata);
}
