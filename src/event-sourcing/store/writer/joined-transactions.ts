import { Injectable, Logger } from '@nestjs/common';
import type { QueryRunner, TransactionCommitEvent, TransactionRollbackEvent } from 'typeorm';
import { Database } from '../../database/database.js';
import { PooledConnection } from '../../database/internals/pool.js';
import type { Queryable } from '../../database/statements.js';
import { applicationRunner } from '../../database/transaction-scope.js';
import { Mistakes } from '../../kernel/mistakes.js';
import { EventLog } from '../reads/event-log.js';
import { BatchRecovery } from './batch-recovery.js';
import { BatchWriter } from './batch-writer.js';
import type { Outcome, QueuedWrite } from './write.js';
import type { WriteTransaction } from './write-transaction.js';

/** What the writer's transactions change until the end of the transaction. */
const SETTINGS = ['enable_seqscan', 'jit', 'plan_cache_mode', 'lock_timeout'];

interface Joined {
  /** What was written, each under a savepoint, and now waits for the application's COMMIT. */
  readonly written: WriteTransaction[];
  /** Savepoints cannot overlap, so writes to one transaction take turns. */
  turn: Promise<unknown>;
}

/** Writes in transactions that the application begins and ends itself, with TypeORM. */
@Injectable()
export class JoinedTransactions {
  private readonly logger = new Logger('Writer');
  private readonly open = new WeakMap<QueryRunner, Joined>();

  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly recovery: BatchRecovery,
    private readonly writer: BatchWriter,
    private readonly mistakes: Mistakes,
  ) {
    database.dataSource.subscribers.push({
      afterTransactionCommit: ({ queryRunner }: TransactionCommitEvent) => this.end(queryRunner),
      afterTransactionRollback: ({ queryRunner }: TransactionRollbackEvent) =>
        this.end(queryRunner),
    });
  }

  /** Runs one write in the transaction of `runner`, and settles it. */
  push(runner: QueryRunner, write: QueuedWrite): void {
    const joined = this.open.get(runner) ?? { written: [], turn: Promise.resolve() };
    this.open.set(runner, joined);
    joined.turn = joined.turn
      .then(() => this.run(runner, joined, write))
      .catch((error: unknown) => write.settle({ ok: false, error }));
  }

  /** Call it for a write that is about to commit on its own. */
  checkUnjoined(): void {
    const runner = applicationRunner(this.database.dataSource);
    if (!runner) return;
    const cure = 'Wrap it in store.joinTransaction(manager, () => …).';
    if (this.open.get(runner)?.written.length) {
      throw new Error(
        `This write would wait for the writer lock, which the TypeORM transaction around it holds. ${cure}`,
      );
    }
    this.mistakes.warn(
      `Events were appended inside a TypeORM transaction() that they have not joined, so they stay if it rolls back. ${cure}`,
    );
  }

  private async run(runner: QueryRunner, joined: Joined, write: QueuedWrite): Promise<void> {
    const settings = await this.checkTransaction(runner);
    let outcome = undefined as Outcome | undefined;
    await this.recovery.run({
      writes: [{ ...write, settle: (given) => (outcome = given) }],
      outer: {
        connect: () => PooledConnection.borrow(runner),
        keep: (transaction) => joined.written.push(transaction),
      },
    });
    const restoring = runner.query(
      'SELECT set_config(name, value, true) FROM unnest($1::text[], $2::text[]) s (name, value)',
      [SETTINGS, settings],
    );
    // After a failure the connection may be gone, and the first error says more.
    await (outcome?.ok ? restoring : restoring.catch(() => undefined));
    if (outcome) write.settle(outcome);
  }

  /** Refuses a transaction that cannot work. Gives the values of `SETTINGS` in it. */
  private async checkTransaction(runner: QueryRunner): Promise<string[]> {
    if (!runner.isTransactionActive) {
      throw new Error('The transaction has ended. Await joinTransaction() inside its callback.');
    }
    const [{ isolation, ageMs, settings }] = (await runner.query(
      `SELECT current_setting('transaction_isolation') AS isolation,
              date_part('epoch', clock_timestamp() - now()) * 1000 AS "ageMs",
              json_build_array(${SETTINGS.map((name) => `current_setting('${name}')`).join()}) AS settings`,
    )) as [{ isolation: string; ageMs: number; settings: string[] }];
    if (isolation === 'repeatable read' || isolation === 'serializable') {
      throw new Error(
        `A ${isolation.toUpperCase()} transaction cannot be joined: its snapshot would hide the events that were committed before it got the writer lock. Begin it with transaction('READ COMMITTED', …).`,
      );
    }
    const { holdLimitMs } = this.database.options.writer;
    if (ageMs > holdLimitMs) {
      throw new Error(
        `The transaction is ${Math.round(ageMs)} ms old, and one that holds the writer lock must end within ${holdLimitMs} ms of its start. Do the slow work before it begins.`,
      );
    }
    return settings;
  }

  /**
   * Only the log tells what was committed: the application may have rolled back to a savepoint of
   * its own, and TypeORM takes the COMMIT of a failed transaction for a success.
   */
  private async end(runner: QueryRunner): Promise<void> {
    const joined = !runner.isTransactionActive && this.open.get(runner);
    if (!joined) return;
    this.open.delete(runner);
    const db: Queryable = { query: (text, values) => runner.query(text, values) };
    try {
      for (const transaction of joined.written) {
        const { head, events } = transaction;
        const isCommitted = (await this.log.head(db, head.position)).idAtPosition === head.id;
        if (isCommitted) this.writer.announce({ events, head, lockWaitMs: 0, writes: 1 });
        else await this.writer.undo(transaction, new Error('The transaction was rolled back.'));
      }
    } catch (error) {
      // The transaction has ended either way, and its caller must not be told otherwise.
      this.logger.error(error);
    }
  }
}
