import { randomUUID } from 'node:crypto';
import type { Database } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';
import type { Phase } from '../checkpoints/checkpoint.js';
import { checkpointLockKey, PROGRESS, type Progress } from '../checkpoints/checkpoints.js';

/** Runs a short transaction, once one of the connections that consumers may use is free. */
export type Transact = <T>(work: (tx: Transaction) => Promise<T>) => Promise<T>;

/** Another instance or an operator has taken the consumer from this process. */
export class LeaseLost extends Error {}

const UNTIL = `clock_timestamp() + $3::float8 * interval '1 millisecond'`;

/** This process's right to run one durable consumer. Its token fences every write. */
export class Lease {
  private readonly lost = new AbortController();
  private readonly renewal: NodeJS.Timeout;
  private renewing: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly database: Database,
    private readonly transact: Transact,
    private readonly token: string,
    /** The checkpoint as it was when the lease was taken. */
    readonly from: Progress,
  ) {
    const renew = (): void => {
      // A renewal that fails for another reason may succeed next time; the token decides.
      this.renewing = this.fenced(() => Promise.resolve()).catch(() => undefined);
    };
    this.renewal = setInterval(renew, database.options.consumers.leaseMs / 3);
  }

  static async take(
    database: Database,
    transact: Transact,
    id: string,
  ): Promise<Lease | undefined> {
    const token = randomUUID();
    const table = `${database.schema}.checkpoints`;
    const [from] = await transact((tx) =>
      tx.query<Progress>(
        `UPDATE ${table} SET lease_token = $2, lease_until = ${UNTIL}
         WHERE id = (
           SELECT id FROM ${table} WHERE id = $1 AND halted IS NULL
             AND coalesce(lease_until, '-infinity') < clock_timestamp()
             AND coalesce(retry_at, '-infinity') <= clock_timestamp()
           FOR NO KEY UPDATE SKIP LOCKED)
         RETURNING ${PROGRESS}`,
        [id, token, database.options.consumers.leaseMs],
      ),
    );
    return from && new Lease(database, transact, token, from);
  }

  /** Aborted once the lease is known to be lost. */
  get signal(): AbortSignal {
    return this.lost.signal;
  }

  /** Renews the lease and runs `work` in the same transaction. Gives whether the consumer may go on. */
  fenced(work: (tx: Transaction) => Promise<void>): Promise<boolean> {
    const { schema, options } = this.database;
    return this.transact(async (tx) => {
      const [held] = await tx.query<Pick<Progress, 'halted'>>(
        `UPDATE ${schema}.checkpoints SET lease_until = ${UNTIL}
         WHERE id = $1 AND lease_token = $2
         RETURNING halted, pg_try_advisory_xact_lock($4)`,
        [this.from.id, this.token, options.consumers.leaseMs, this.lockKey],
      );
      if (!held) {
        this.lost.abort(new LeaseLost());
        throw new LeaseLost();
      }
      await work(tx);
      return held.halted === null;
    });
  }

  /** For `fenced` work. A failure is forgotten only once the checkpoint has passed it. */
  advance(tx: Transaction, position: number, phase: Phase): void {
    tx.send(
      `UPDATE ${this.database.schema}.checkpoints SET position = $2, phase = $3,
         attempts = 0, retry_at = NULL, failed_position = NULL, error = NULL
       WHERE id = $1 AND (position < $2 OR (phase <> $3 AND attempts = 0))`,
      [this.from.id, position, phase],
    );
  }

  async release(): Promise<void> {
    clearInterval(this.renewal);
    await this.renewing;
    await this.transact((tx) =>
      tx.query(
        `UPDATE ${this.database.schema}.checkpoints SET lease_token = NULL, lease_until = NULL
         WHERE id = $1 AND lease_token = $2`,
        [this.from.id, this.token],
      ),
    );
  }

  /** Lets a waiter find this process if it freezes while it has the row locked. */
  private get lockKey(): string {
    return checkpointLockKey(this.database, this.from.id);
  }
}
