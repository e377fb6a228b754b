import type { Queryable } from '../../database/statements.js';
import type { JsonValue } from '../../events/event-record.js';
import { type Keys, type SealedWhole, sealWhole } from '../keys/sealed.js';
import type { SubjectKeys } from '../keys/subject-keys.js';

/** What a repeat is checked against and answered from. */
export type FirstUse = {
  readonly requestHash: string;
  /** Wrapped, so that a reply of `undefined` or `null` is still a JSON object. */
  readonly reply: { value: JsonValue };
};

/** A hash confirms a guess at what was hashed, so it is sealed together with the reply. */
export type StoredUse = FirstUse | { readonly requestHash: ''; readonly reply: SealedWhole };

export function sealUse(use: FirstUse, subjects: readonly string[], keys: Keys): StoredUse {
  return { requestHash: '', reply: sealWhole(use, subjects, keys) };
}

/** In order; null for one that went with its subject. */
export async function openUses(
  db: Queryable,
  stored: readonly StoredUse[],
  keys: SubjectKeys,
): Promise<(FirstUse | null)[]> {
  const sealed = stored.flatMap(({ reply }) => ('subjects' in reply ? reply : []));
  const opened = sealed.length > 0 ? await keys.openWholes(db, sealed) : [];
  let next = 0;
  return stored.map(
    (use) => ('subjects' in use.reply ? (opened[next++] ?? null) : use) as FirstUse | null,
  );
}
