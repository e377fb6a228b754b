import type { Transaction } from '../../database/transaction.js';
import type { Text } from './column-codec.js';
import type { Key, TableMapping } from './table-mapping.js';
import { TableStatements, type Texts } from './table-statements.js';

interface Write {
  readonly texts: (Text | undefined)[];
  /** It sets a column that a constraint watches, so its place among the others matters. */
  readonly isConstrained: boolean;
  /** The database may refuse it. */
  isUncertain: boolean;
}

/**
 * The changes to one table that have not been sent. Changes to one row are merged, unless the
 * database could tell that from getting them one by one: then the earlier ones are sent first.
 */
export class TableWrites {
  private readonly removals = new Map<string, Texts>();
  /** In the order in which they must be applied, after the removals. */
  private readonly writes = new Map<string, Write>();
  private hasConstrained = false;

  constructor(
    private readonly mapping: TableMapping,
    private readonly tx: Transaction,
  ) {}

  has(identity: string): boolean {
    return this.writes.has(identity) || this.removals.has(identity);
  }

  remove({ identity, texts }: Key): void {
    if (this.hasConstrained || this.writes.get(identity)?.isUncertain) this.send();
    this.writes.delete(identity);
    this.removals.set(identity, texts);
  }

  write(key: Key, texts: (Text | undefined)[], isUncertain: boolean): void {
    const { constrained, keyIndexes } = this.mapping;
    const isConstrained = texts.some((text, index) => text !== undefined && constrained[index]);
    let earlier = this.writes.get(key.identity);
    if (earlier && (earlier.isUncertain || (isConstrained && earlier.isConstrained))) {
      this.send();
      earlier = undefined;
    }
    this.hasConstrained ||= isConstrained;
    if (!earlier) {
      for (const index of keyIndexes) texts[index] = key.texts[index];
      this.writes.set(key.identity, { texts, isConstrained, isUncertain });
      return;
    }
    for (let index = 0; index < texts.length; index++) {
      if (texts[index] !== undefined) earlier.texts[index] = texts[index];
    }
    earlier.isUncertain = isUncertain;
    if (!isConstrained) return;
    this.writes.delete(key.identity);
    this.writes.set(key.identity, { ...earlier, isConstrained });
  }

  /** At most one DELETE and one upsert. It waits for neither. */
  send(): void {
    const { statements } = this.mapping;
    if (this.removals.size > 0) {
      this.tx.send(statements.delete, statements.parameters([...this.removals.values()]));
      this.removals.clear();
    }
    if (this.writes.size > 0) {
      const rows = Array.from(this.writes.values(), ({ texts }) => texts);
      this.tx.send(statements.upsert, statements.parameters(rows, TableStatements.keptColumns));
      this.writes.clear();
    }
    this.hasConstrained = false;
  }
}
