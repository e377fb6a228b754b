import { scryptSync } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { withoutTenant } from '../../kernel/tenancy.js';
import { ResolvedOptions } from '../../kernel/options.js';
import { decrypt, encrypt, KEY_BYTES } from './cipher.js';
import { MasterKeyMismatch, PersonalDataUnreadable } from './errors.js';

/** A subject's key as it is stored, in base64. */
export interface WrappedKey {
  readonly subject: string;
  readonly key: string;
  /** Names the master key, without telling anything of it. */
  readonly wrappedBy: string | null;
}

const MIN_LENGTH = 16;
const ID_BYTES = 8;

/** Wraps and unwraps the keys of subjects. */
@Injectable()
export class MasterKeys {
  /** Names the one that wraps new keys; null if they are stored as they are. */
  readonly current: string | null;
  /** The last subject whose key was wrapped by a master key that this process lacks. */
  lastUnreadable: string | null = null;
  readonly #byId = new Map<string, Buffer>();

  constructor(options: ResolvedOptions) {
    const { masterKey, formerMasterKeys = [] } = options.privacy;
    this.current = masterKey === undefined ? null : this.add(masterKey);
    for (const secret of formerMasterKeys) this.add(secret);
  }

  has(id: string | null): boolean {
    return id === null || this.#byId.has(id);
  }

  /** The master key that has this name; null for keys that are not wrapped. */
  named(id: string | null): Buffer | null {
    const master = id === null ? null : this.#byId.get(id);
    if (master === undefined) throw new MasterKeyMismatch(this.current !== null);
    return master;
  }

  wrap(subject: string, key: Buffer): WrappedKey {
    const master = this.named(this.current);
    const stored = master ? encrypt(master, key, [withoutTenant(subject)]) : key;
    return { subject, key: stored.toString('base64'), wrappedBy: this.current };
  }

  unwrap({ subject, key, wrappedBy }: WrappedKey): Buffer {
    if (!this.has(wrappedBy)) this.lastUnreadable = subject;
    const master = this.named(wrappedBy);
    const stored = Buffer.from(key, 'base64');
    const plain = master ? decrypt(master, stored, [withoutTenant(subject)]) : stored;
    if (plain?.length !== KEY_BYTES)
      throw new PersonalDataUnreadable(subject, 'its key is damaged');
    return plain;
  }

  private add(secret: string): string {
    if (typeof secret !== 'string' || secret.length < MIN_LENGTH) {
      throw new Error(`A master key must be text of ${MIN_LENGTH} characters or more.`);
    }
    // Slow on purpose, in case the secret is a phrase. The parameters are part of the stored format.
    const cost = { N: 16_384, r: 8, p: 1 };
    const derived = scryptSync(secret, 'rollbook/master-key', KEY_BYTES + ID_BYTES, cost);
    const id = derived.toString('hex', KEY_BYTES);
    this.#byId.set(id, derived.subarray(0, KEY_BYTES));
    return id;
  }
}
