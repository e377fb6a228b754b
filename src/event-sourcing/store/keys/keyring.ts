import { tenantKey } from '../../kernel/tenancy.js';
import type { Transaction } from '../../database/transaction.js';
import type { PersonalField } from '../../events/personal-fields.js';
import type { Keys } from './sealed.js';
import type { SubjectKeys } from './subject-keys.js';

/** The keys of one transaction of the writer. Those that a step wants are fetched together. */
export class Keyring {
  private readonly held = new Map<string, Buffer | null>();
  private readonly named = new Set<string>();
  private readonly wanted = new Set<string>();

  constructor(
    private readonly tx: Transaction,
    private readonly table: SubjectKeys,
  ) {}

  get keys(): Keys {
    return this.held;
  }

  get hasWanted(): boolean {
    return this.wanted.size > 0;
  }

  /** Whose personal data the transaction has been given so far. */
  get subjects(): string[] {
    return [...this.named];
  }

  /** Gives the subjects, each once. */
  want(subjects: readonly string[]): string[] {
    for (const subject of subjects) {
      this.named.add(subject);
      if (!this.held.has(subject)) this.wanted.add(subject);
    }
    return [...new Set(subjects)];
  }

  wantFor(fields: readonly PersonalField[], tenant: string | undefined): string[] {
    return this.want(fields.map(({ subject }) => tenantKey(tenant, subject)));
  }

  /** From here on, what this transaction stores of the subject is the fallback. */
  forget(subject: string): void {
    this.wanted.delete(subject);
    this.held.set(subject, null);
  }

  async fetch(): Promise<void> {
    const wanted = [...this.wanted];
    this.wanted.clear();
    for (const [subject, key] of await this.table.obtain(this.tx, wanted)) {
      this.held.set(subject, key);
    }
  }
}
