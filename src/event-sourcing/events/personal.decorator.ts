import { checkTagName, tagOf, type TagValue } from './tags.js';

/** One `@Personal` on a class. */
export interface PersonalDeclaration {
  /** The kind of subject, such as `customer`. */
  readonly kind: string;
  /** The field that holds the subject's id. */
  readonly idField: string;
  readonly fallbacks: Readonly<Record<string, unknown>>;
}

const PERSONAL = Symbol('rollbook.personal');
const NONE: readonly PersonalDeclaration[] = [];
const resolved = new Map<unknown, readonly PersonalDeclaration[]>();
const kinds = new Set<string>();

/**
 * Marks fields of an event, a command or an entity as the personal data of one subject.
 * Repeat it for another subject.
 *
 * It marks a class's own fields, and seals an object inside one as a whole. A field that is
 * `undefined` or equal to its fallback is stored as it is, and a sealed one keeps the fallback that
 * it was stored with. An event whose tag shows a personal field is refused. On a command, it also
 * seals the reply and the request hash that an idempotency key keeps.
 *
 * With a custom serializer, every stored field that changes when the fallbacks are put in is
 * sealed. The serializer must then work on a copy of the event, so it cannot use `#private` fields.
 * Upcasters and `deserialize` get opened values, and `parkBy` gets the fallbacks.
 *
 * @param subject `{ customer: 'customerId' }`: the kind of subject, and the field that holds its id.
 * @param fallbacks Each personal field, with what stands in for it in folds and after erasure.
 */
export function Personal<Holder extends object>(
  subject: Readonly<Record<string, keyof NoInfer<Holder> & string>>,
  fallbacks: Partial<NoInfer<Holder>>,
): (holderClass: abstract new (...args: never[]) => Holder) => void {
  const [kind, idField] = onlyEntryOf(subject);
  return (holderClass) => {
    const earlier = declarationsOn(holderClass);
    const all = [...earlier, { kind, idField, fallbacks }];
    const fields = all.flatMap((one) => Object.keys(one.fallbacks));
    const refuse = (what: string): never => {
      throw new Error(`@Personal on ${holderClass.name} ${what}.`);
    };
    if (Object.keys(fallbacks).length === 0) refuse('names no field');
    if (new Set(fields).size < fields.length) refuse('gives one field to two subjects');
    if (all.some((one) => fields.includes(one.idField))) {
      refuse("marks a subject's id, which must outlive the erasure");
    }
    Reflect.defineMetadata(PERSONAL, all, holderClass);
    resolved.clear();
    kinds.add(kind);
  };
}

/** The kinds of subject that any class of this process declares. */
export function personalKinds(): ReadonlySet<string> {
  return kinds;
}

/** What a class, or one that it extends, declares. A class with nothing costs one look-up. */
export function personalOf(holderClass: unknown): readonly PersonalDeclaration[] {
  let found = resolved.get(holderClass);
  if (!found) resolved.set(holderClass, (found = declarationsOn(holderClass)));
  return found;
}

/** The text that names a subject has the form of a tag: `customer:42`. */
export function subjectNamed(subject: Readonly<Record<string, TagValue>>): string {
  return tagOf(...onlyEntryOf(subject));
}

/** The subjects that a message names. One whose id is yet to be generated is left out. */
export function subjectsOf(message: object): string[] {
  return personalOf(message.constructor).flatMap(({ kind, idField }) => {
    const id: unknown = Reflect.get(message, idField);
    return id === undefined || id === null ? [] : tagOf(kind, id);
  });
}

function declarationsOn(holderClass: unknown): readonly PersonalDeclaration[] {
  if (typeof holderClass !== 'function') return NONE;
  return (Reflect.getMetadata(PERSONAL, holderClass) as PersonalDeclaration[] | undefined) ?? NONE;
}

function onlyEntryOf<Value>(subject: Readonly<Record<string, Value>>): [string, Value] {
  const [entry, ...more] = typeof subject === 'object' ? Object.entries(subject) : [];
  if (!entry || more.length > 0) {
    throw new TypeError('A subject is an object with one entry, such as { customer: ... }.');
  }
  checkTagName(entry[0]);
  return entry;
}
