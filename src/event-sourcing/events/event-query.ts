import { type TenantScope } from '../kernel/tenancy.js';
import { invalid } from '../kernel/refusals.js';
import type { EventClass, EventHeader, Metadata } from './event-record.js';
import { eventTypeNamed, typesUnder } from './event-types.js';
import { LIMITS } from './limits.js';
import { checkMetadata } from './metadata.js';
import { checkStorable } from './storable-text.js';
import { checkTag } from './tags.js';

/** Matches an event that has one of the types, all of the tags and all of the metadata pairs. */
export interface QueryItem {
  readonly types?: readonly (EventClass | string)[];
  readonly tags?: readonly string[];
  readonly metadata?: Metadata;
}

/** Matches an event that any item matches. With no items, it matches every event. */
export type EventQuery = readonly QueryItem[];

/** A checked query item. Its types include former names; none means any type. */
export interface Criterion {
  readonly types: readonly string[];
  readonly tags: readonly string[];
  readonly metadata?: Metadata;
  /** In a forward search, only stored events with a higher position count. */
  readonly after?: number;
  readonly tenant?: TenantScope;
}

const EVERYTHING: Criterion = { types: [], tags: [] };
const PARTS = ['types', 'tags', 'metadata'];

export function criteriaOf(query: EventQuery): Criterion[] {
  const items = listOf(query, 'query', LIMITS.queryItems);
  return items.length === 0 ? [EVERYTHING] : items.map(criterionOf);
}

export function criteriaIn(
  tenant: TenantScope,
  criteria: readonly Criterion[],
): readonly Criterion[] {
  if (tenant === undefined) return criteria;
  return criteria.map(({ types, tags, metadata, after }) => ({
    types,
    tags,
    metadata,
    after,
    tenant,
  }));
}

function criterionOf(item: QueryItem): Criterion {
  // A misspelt part would otherwise widen the query in silence.
  const unknown = Object.keys(item).find((part) => !PARTS.includes(part));
  if (unknown) throw invalid(`query.${unknown}`, `is not one of ${PARTS.join(', ')}`);
  const metadata = item.metadata && checkMetadata(item.metadata);
  return {
    types: storedNamesOf(listOf(item.types ?? [], 'types', LIMITS.typesPerItem)),
    tags: [...new Set(listOf(item.tags ?? [], 'tags', LIMITS.tagsPerItem).map(checkTag))],
    metadata: metadata && Object.keys(metadata).length > 0 ? metadata : undefined,
  };
}

function listOf<Item>(list: readonly Item[], field: string, most: number): readonly Item[] {
  if (!Array.isArray(list) || list.length > most) {
    throw invalid(field, `must be a list of at most ${most} items`);
  }
  return list as readonly Item[];
}

/** Every name under which events of these types may be stored. A class stands for its subclasses too. */
export function storedNamesOf(types: readonly (EventClass | string)[]): string[] {
  const names = types.flatMap((type) =>
    typeof type === 'string'
      ? (eventTypeNamed(type)?.names ?? [checkStorable(type, 'type')])
      : typesUnder([type]).flatMap((one) => one.names),
  );
  return [...new Set(names)];
}

export function matches(criteria: readonly Criterion[], event: EventHeader): boolean {
  return criteria.some(
    ({ types, tags, metadata, tenant }) =>
      (typeof tenant !== 'string' || tenant === event.tenant) &&
      (types.length === 0 || types.includes(event.type)) &&
      tags.every((tag) => event.tags.includes(tag)) &&
      (!metadata || Object.keys(metadata).every((key) => event.metadata[key] === metadata[key])),
  );
}
