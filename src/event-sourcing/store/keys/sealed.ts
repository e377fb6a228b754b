import { createHash } from 'node:crypto';
import { tenantKey, withoutTenant } from '../../kernel/tenancy.js';
import type { JsonObject, JsonValue } from '../../events/event-record.js';
import { decrypt, encrypt } from './cipher.js';
import { PersonalDataUnreadable } from './errors.js';
import type { PersonalField } from '../../events/personal-fields.js';

// The stored forms of personal data. They describe themselves, so that they are opened before any
// upcaster or serializer runs, and with no class at hand.

/** The key of each subject, by its `tenantKey`; null for one that is erased. */
export type Keys = ReadonlyMap<string, Buffer | null>;

/** What stands under `$personal` in the place of a field's value. */
type SealedField = { subject: string; cipher: string; fallback: JsonValue };

/** A value that any of its subjects takes along when it is erased. */
export type SealedWhole = { subjects: string[]; cipher: string | null };

const WHOLE = '$whole';

function sealedIn(value: JsonValue | undefined): SealedField | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  return (value as { $personal?: SealedField }).$personal;
}

/** Adds the subjects of the sealed fields to `subjects`, and says whether there are any. */
export function collectSubjects(data: JsonObject, subjects: Set<string>, tenant?: string): boolean {
  let found = false;
  for (const field in data) {
    const sealed = sealedIn(data[field]);
    if (!sealed) continue;
    subjects.add(tenantKey(tenant, sealed.subject));
    found = true;
  }
  return found;
}

/** For an erased subject, the fallback is all that is stored. */
export function sealFields(
  data: JsonObject,
  fields: readonly PersonalField[],
  keys: Keys,
  tenant: string | undefined,
): JsonObject {
  const sealed = { ...data };
  for (const { field, subject, fallback } of fields) {
    const key = keyOf(tenantKey(tenant, subject), keys);
    const cipher = key && seal(key, data[field] as JsonValue, subject, field);
    sealed[field] = cipher === null ? fallback : { $personal: { subject, cipher, fallback } };
  }
  return sealed;
}

export function openFields(data: JsonObject, keys: Keys, tenant: string | undefined): JsonObject {
  const opened = { ...data };
  for (const field in data) {
    const sealed = sealedIn(data[field]);
    if (!sealed) continue;
    const key = keyOf(tenantKey(tenant, sealed.subject), keys);
    opened[field] = key ? open(key, sealed.cipher, sealed.subject, field) : sealed.fallback;
  }
  return opened;
}

export function sealWhole(value: JsonValue, subjects: readonly string[], keys: Keys): SealedWhole {
  const key = jointKeyOf(subjects, keys);
  return { subjects: [...subjects], cipher: key && seal(key, value, namesOf(subjects), WHOLE) };
}

/** Gives nothing once a subject is erased. */
export function openWhole({ subjects, cipher }: SealedWhole, keys: Keys): JsonValue | undefined {
  const key = jointKeyOf(subjects, keys);
  return key && cipher !== null ? open(key, cipher, namesOf(subjects), WHOLE) : undefined;
}

/** No cipher depends on a tenant, so a store can be adopted by one with nothing sealed again. */
function namesOf(subjects: readonly string[]): string {
  return subjects.map(withoutTenant).join(', ');
}

function jointKeyOf(subjects: readonly string[], keys: Keys): Buffer | null {
  const joint = createHash('sha256');
  for (const subject of subjects) {
    const key = keyOf(subject, keys);
    if (!key) return null;
    joint.update(key);
  }
  return joint.digest();
}

/** Only a tombstone means erasure. A key that is merely absent must never pass for one. */
function keyOf(subject: string, keys: Keys): Buffer | null {
  const key = keys.get(subject);
  if (key !== undefined) return key;
  throw new PersonalDataUnreadable(subject, 'its key is missing. Restore the table subject_keys');
}

function seal(key: Buffer, value: JsonValue, subject: string, field: string): string {
  return encrypt(key, Buffer.from(JSON.stringify(value)), [subject, field]).toString('base64url');
}

function open(key: Buffer, cipher: string, subject: string, field: string): JsonValue {
  const plain = decrypt(key, Buffer.from(cipher, 'base64url'), [subject, field]);
  if (plain) return JSON.parse(plain.toString()) as JsonValue;
  throw new PersonalDataUnreadable(subject, `"${field}" was changed, or sealed with another key`);
}
