import type { Criterion } from './event-query.js';

/** A tag that events stored under one type name may lack. */
export interface LateTag {
  /** A stored name: the declared one or a former one. */
  readonly type: string;
  /** The tag's name. */
  readonly tag: string;
}

const declared: LateTag[] = [];

export function declareLateTags(types: readonly string[], tags: readonly string[]): void {
  for (const tag of tags) for (const type of types) declared.push({ type, tag });
}

export function allLateTags(): readonly LateTag[] {
  return declared;
}

/** Those without whose index the criteria might miss an event. */
export function lateTagsIn(criteria: readonly Criterion[]): readonly LateTag[] {
  if (declared.length === 0) return declared;
  return declared.filter(({ type, tag }) =>
    criteria.some(
      ({ types, tags }) =>
        tags.some((wanted) => wanted.startsWith(`${tag}:`)) &&
        (types.length === 0 || types.includes(type)),
    ),
  );
}
