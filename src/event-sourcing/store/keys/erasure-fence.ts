import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Queryable } from '../../database/statements.js';
import type { Transaction } from '../../database/transaction.js';

/** A batch may hold what an erasure has removed since. It is rolled back and read again. */
export class OvertakenByErasure extends Error {}

/** What replaces a stored error text, which may quote anybody's data. */
export const ERASED_TEXT = 'This text was removed by an erasure of personal data.';

/** Gives an erasure and each background commit that may hold personal data an order. */
@Injectable()
export class ErasureFence {
  private readonly key: string;

  constructor(private readonly database: Database) {
    this.key = database.lockKey('erasure');
  }

  /** For an erasure: its later statements see every batch that has passed, and no other will. */
  close(tx: Transaction): void {
    tx.send('SELECT pg_advisory_xact_lock($1)', [this.key]);
    tx.send(`UPDATE ${this.database.schema}.store SET epoch = epoch + 1 WHERE only_row`);
  }

  /** For a batch that began in `epoch` and is about to commit. */
  async pass(tx: Transaction, epoch: number): Promise<void> {
    if ((await this.hold(tx)) !== epoch) throw new OvertakenByErasure();
  }

  /**
   * Keeps erasures back until the transaction ends, and gives the epoch; nothing if one is under
   * way. It never waits, since that erasure may be waiting for this transaction's rows.
   */
  async hold(tx: Transaction): Promise<number | undefined> {
    const [[lock], epoch] = await Promise.all([
      tx.query<{ taken: boolean }>('SELECT pg_try_advisory_xact_lock_shared($1) AS taken', [
        this.key,
      ]),
      this.epoch(tx),
    ]);
    return lock?.taken ? epoch : undefined;
  }

  async epoch(db: Queryable): Promise<number> {
    const [store] = await db.query<{ epoch: number }>(
      `SELECT epoch FROM ${this.database.schema}.store WHERE only_row`,
    );
    return store?.epoch ?? 0;
  }
}
