import type { QueryResult } from 'pg';
import type { QueryRunner } from 'typeorm';
import type { PooledConnection } from './internals/pool.js';
import type { Answer, Statement } from './internals/round-trip.js';
import { codeOf, ConnectionLost, isConnectionFailure } from './sql-errors.js';
import { localSetting, type Queryable, statementOf, USE_PLANNER } from './statements.js';

/** How a transaction begins. */
export interface Beginning {
  /** What follows `BEGIN`. Default: `ISOLATION LEVEL READ COMMITTED`, whatever the server's is. */
  readonly mode?: string;
  /** SQL expressions that its first statement evaluates, such as settings and locks. */
  readonly expressions?: readonly string[];
  /** Gives the connection of a transaction that the application has begun, to be a savepoint in it. */
  readonly within?: () => Promise<PooledConnection>;
}

/** A statement that waits for its round trip. With none, its caller waits to use the connection. */
interface Waiting {
  readonly statement: Statement | undefined;
  readonly resolve: (rows: unknown[]) => void;
  readonly reject: (error: unknown) => void;
}

const ENDED = new Error('The transaction has ended. Await all work inside it.');
const SAVEPOINT = 'SAVEPOINT rollbook';
const IN_FAILED_TRANSACTION = '25P02';
/** Only a warning tells that a commit has not reached the synchronous standby. */
const HEAR_WARNINGS = `CASE current_setting('client_min_messages')
  WHEN 'error' THEN ${localSetting('client_min_messages', 'warning')} END`;

function ignore(): void {}

/** A statement sent ahead may fail before anyone awaits it; that is no unhandled rejection. */
export function observed<T>(promise: Promise<T>): Promise<T> {
  promise.catch(ignore);
  return promise;
}

/**
 * One transaction on one pooled connection. Statements run in the order of the calls, and all that
 * are issued before the process next waits for anything share one round trip.
 */
export class Transaction implements Queryable {
  /** Resolves once the first statement has run, and so has taken its locks. */
  readonly begun: Promise<unknown>;
  /** Counts the toolkit's own statements. */
  statements = 0;
  /** Whether a statement failed because the database could not be reached. */
  lostConnection = false;
  private readonly waiting: Waiting[] = [];
  private busy = false;
  private planner: keyof typeof USE_PLANNER = 'store';
  private failure: { error: unknown } | undefined;
  private ended: Error | undefined;
  private committing: Promise<void> | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly connection: PooledConnection,
    private readonly prepared: boolean,
    { mode = 'ISOLATION LEVEL READ COMMITTED', expressions = [] }: Beginning,
  ) {
    void this.enqueue(
      statementOf(connection.isBorrowed ? SAVEPOINT : `BEGIN ${mode}`, [], prepared),
    );
    const first = [USE_PLANNER.store, HEAR_WARNINGS, ...expressions].join(', ');
    this.begun = this.enqueue(statementOf(first, [], prepared));
  }

  get runner(): QueryRunner {
    return this.connection.runner;
  }

  /** Runs one statement. It is prepared, so its text must come from a small fixed set. */
  query<Row>(text: string, values: unknown[] = []): Promise<Row[]> {
    this.usePlanner('store');
    this.statements++;
    return this.enqueue(statementOf(text, values, this.prepared)) as Promise<Row[]>;
  }

  /** Like `query` for a statement whose answer is not needed. If it fails, so does the commit. */
  send(text: string, values: unknown[] = []): void {
    void this.query(text, values);
  }

  /** Runs statements that have no parameters, unprepared, in a round trip of their own. */
  script(text: string): Promise<QueryResult> {
    return observed(this.withConnection(() => this.connection.client.query(text)));
  }

  /** Runs a statement of the application's, which TypeORM sends, in its turn. */
  runUserStatement<T>(run: () => Promise<T>): Promise<T> {
    this.usePlanner('user');
    return this.withConnection(run);
  }

  /** After a rollback to a savepoint, the transaction is sound again. */
  forgetFailure(): void {
    this.failure = undefined;
  }

  commit(): Promise<void> {
    const text = this.connection.isBorrowed ? `RELEASE ${SAVEPOINT}` : 'COMMIT';
    this.committing ??= this.enqueue(statementOf(text, [], this.prepared)).then(() =>
      this.connection.releaseCommitted(),
    );
    this.ended ??= ENDED;
    return this.committing;
  }

  /** Rolls back what is not committed and gives the connection up. It never fails. */
  close(): Promise<void> {
    return (this.closing ??= this.rollBack());
  }

  /** Ends the transaction now, without waiting for a server that may never answer. */
  abandon(reason: Error): void {
    this.ended = reason;
    if (this.busy) this.connection.discard(reason);
    else void this.close();
  }

  private async rollBack(): Promise<void> {
    const reason = this.ended ?? ENDED;
    for (const { reject } of this.waiting.splice(0)) reject(reason);
    this.ended = undefined;
    const text = this.connection.isBorrowed
      ? `ROLLBACK TO ${SAVEPOINT}; RELEASE ${SAVEPOINT}`
      : 'ROLLBACK';
    const answer = this.connection.isReleased ? undefined : this.script(text);
    this.ended = reason;
    await answer?.catch((error: unknown) => this.connection.discard(error));
    await this.connection.release();
  }

  private usePlanner(planner: keyof typeof USE_PLANNER): void {
    if (this.planner === planner || this.failure) return;
    this.planner = planner;
    void this.enqueue(statementOf(USE_PLANNER[planner], [], this.prepared));
  }

  private enqueue(statement: Statement | undefined): Promise<unknown[]> {
    if (this.ended) return observed(Promise.reject(this.ended));
    if (!this.busy && this.waiting.length === 0) process.nextTick(this.sendWaiting);
    return observed(
      new Promise((resolve, reject) => this.waiting.push({ statement, resolve, reject })),
    );
  }

  /** Starts the next round trip, unless one is under way. Call it ahead of long work in this process. */
  readonly sendWaiting = (): void => {
    if (this.busy || this.waiting.length === 0) return;
    this.busy = true;
    const alone = this.waiting.findIndex(({ statement }) => !statement);
    if (alone === 0) return this.waiting.shift()?.resolve([]);
    const trip = this.waiting.splice(0, alone < 0 ? this.waiting.length : alone);
    void this.connection.send(trip.map(({ statement }) => statement as Statement)).then((sent) => {
      const error = sent.error && this.causeOf(sent.error);
      trip.forEach((waiting, index) => this.settle(waiting, sent.answers[index], error));
      this.busy = false;
      this.sendWaiting();
    });
  };

  private settle(waiting: Waiting, answer: Answer | undefined, error: unknown): void {
    if (!answer) waiting.reject(error);
    else if (answer.unreadable) waiting.reject(answer.unreadable.error);
    // PostgreSQL answers the COMMIT of a failed transaction with ROLLBACK, and no error.
    else if (answer.command === 'ROLLBACK') {
      waiting.reject(this.failure?.error ?? new Error('The transaction was rolled back.'));
    } else waiting.resolve(answer.rows);
  }

  private async withConnection<T>(use: () => Promise<T>): Promise<T> {
    await this.enqueue(undefined);
    try {
      if (this.connection.isReleased) throw new ConnectionLost('The database connection was lost.');
      return await use();
    } catch (error) {
      throw this.causeOf(error);
    } finally {
      this.busy = false;
      this.sendWaiting();
    }
  }

  /** The statements behind a failed one only report that it failed. This gives the first error. */
  private causeOf(error: unknown): unknown {
    this.failure ??= { error };
    this.lostConnection ||= isConnectionFailure(error);
    return codeOf(error) === IN_FAILED_TRANSACTION ? this.failure.error : error;
  }
}
