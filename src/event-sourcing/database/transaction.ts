import { createHash } from 'node:crypto';
import type { PoolClient, QueryResult } from 'pg';
import type { QueryRunner } from 'typeorm';
import { codeOf, ConnectionLost, isConnectionFailure } from './sql-errors.js';

// A plan made on a nearly empty store would keep its sequential scan for ever, so the store's
// statements forbid one. The application's own statements get the server's settings back.
const PLANNER = { enable_seqscan: 'off', jit: 'off', plan_cache_mode: 'force_generic_plan' };
const plannerScript = (value: (storeValue: string) => string): string =>
  Object.entries(PLANNER)
    .map(([name, storeValue]) => `SET LOCAL ${name} TO ${value(storeValue)}`)
    .join('; ');
const PLANS = { store: plannerScript((value) => value), own: plannerScript(() => 'DEFAULT') };

const ENDED = new Error('The transaction has ended. Await all work inside it.');
const IN_FAILED_TRANSACTION = '25P02';
const statementNames = new Map<string, string>();

function nameOf(text: string): string {
  let name = statementNames.get(text);
  if (!name) {
    name = `rollbook_${createHash('sha256').update(text).digest('hex').slice(0, 24)}`;
    statementNames.set(text, name);
  }
  return name;
}

function ignore(): void {}

/**
 * One transaction on one pooled connection. Statements run in the order of the calls. Those sent
 * without waiting in between share a round trip when the pool has `pipeline: true`.
 */
export class Transaction {
  /** Counts the toolkit's own statements. */
  statements = 0;
  /** Whether a statement failed because the database could not be reached. */
  lostConnection = false;
  private plans: keyof typeof PLANS = 'store';
  private tail: Promise<unknown> = Promise.resolve();
  private inFlight = 0;
  private failure: { error: unknown } | undefined;
  private ended: Error | undefined;
  private postponed: (() => unknown) | undefined;
  private corked = false;
  private closing: Promise<void> | undefined;
  private readonly pipelined: boolean;

  constructor(
    readonly runner: QueryRunner,
    private readonly client: PoolClient,
    private readonly prepared: boolean,
  ) {
    this.pipelined = (client as { pipeline?: boolean }).pipeline === true;
  }

  /** `then` is more SQL with no parameters, to run at the start of the transaction. */
  begin(then = ''): Promise<unknown> {
    return this.script(`BEGIN ISOLATION LEVEL READ COMMITTED; ${PLANS.store}; ${then}`);
  }

  /** Runs one statement. It is prepared, so its text must come from a small fixed set. */
  query<Row>(text: string, values: unknown[] = []): Promise<Row[]> {
    this.sendPostponed();
    this.usePlans('store');
    this.statements++;
    const name = this.prepared ? nameOf(text) : undefined;
    // Through the driver's own promise, rows reach the old heap, and a long read grows the process.
    return this.dispatch(
      () =>
        new Promise((resolve, reject) => {
          this.client.query({ name, text, values }, (error: Error | null, result) =>
            error ? reject(error) : resolve(result.rows as Row[]),
          );
        }),
    );
  }

  /** Has a statement wait for the next one, which it still precedes unless that is `queryAhead`. */
  postpone(send: () => unknown): void {
    this.sendPostponed();
    this.statements++;
    this.postponed = send;
  }

  sendPostponed(): void {
    const send = this.postponed;
    if (!send) return;
    this.postponed = undefined;
    send();
    this.sendNow();
  }

  /** Like `query`, for a read that does not depend on the postponed statement. */
  queryAhead<Row>(text: string, values: unknown[]): Promise<Row[]> {
    const { postponed } = this;
    this.postponed = undefined;
    const answer = this.query<Row>(text, values);
    this.postponed = postponed;
    this.sendPostponed();
    return answer;
  }

  /** Like `query` for a statement whose answer is not needed. If it fails, so does the commit. */
  send(text: string, values: unknown[] = []): void {
    void this.query(text, values);
  }

  /** Runs statements that have no parameters, unprepared. */
  script(text: string): Promise<QueryResult> {
    this.sendPostponed();
    return this.dispatch(() => this.client.query(text));
  }

  /** Runs a statement of TypeORM's in its turn. */
  foreign<T>(run: () => Promise<T>): Promise<T> {
    this.sendPostponed();
    this.usePlans('own');
    return this.dispatch(run);
  }

  /** After a rollback to a savepoint, the transaction is sound again. */
  forgetFailure(): void {
    this.failure = undefined;
  }

  async commit(): Promise<void> {
    const answer = this.script('COMMIT');
    this.ended ??= ENDED;
    // PostgreSQL answers the COMMIT of a failed transaction with ROLLBACK, and no error.
    if ((await answer).command !== 'COMMIT') {
      throw this.failure ? this.failure.error : new Error('The transaction was rolled back.');
    }
    await this.runner.release();
  }

  /** Rolls back what is not committed and gives the connection up. It never fails. */
  close(): Promise<void> {
    return (this.closing ??= this.rollBack());
  }

  private async rollBack(): Promise<void> {
    if (this.runner.isReleased) return;
    this.ended = this.postponed = undefined;
    const answer = this.script('ROLLBACK');
    this.ended = ENDED;
    await answer.catch((error: unknown) => this.cut(error));
    await this.runner.release();
  }

  /** Ends the transaction now, without waiting for a server that may never answer. */
  abandon(reason: Error): void {
    if (this.inFlight > 0) this.cut(reason);
    else void this.close();
    this.ended = reason;
  }

  private cut(cause: unknown): void {
    if (this.runner.isReleased) return;
    // TypeORM listens for this, and makes the pool discard the client.
    this.client.emit('error', new ConnectionLost('The connection was given up.', { cause }));
    this.client.connection.stream.destroy();
  }

  private usePlans(plans: keyof typeof PLANS): void {
    if (this.plans === plans || this.failure) return;
    this.plans = plans;
    void this.script(PLANS[plans]);
  }

  /** Statements that are sent together leave in one system call. */
  private cork(): void {
    if (this.corked) return;
    this.corked = true;
    this.client.connection.stream.cork();
    process.nextTick(this.sendNow);
  }

  /** Lets the database start on them, ahead of some long work in this process. */
  readonly sendNow = (): void => {
    if (this.corked) this.client.connection.stream.uncork();
    this.corked = false;
  };

  private dispatch<T>(run: () => Promise<T>): Promise<T> {
    if (this.ended) return observed(Promise.reject(this.ended));
    const attempt = (): Promise<T> =>
      this.runner.isReleased
        ? Promise.reject(new ConnectionLost('The database connection was lost.'))
        : run();
    if (this.pipelined) this.cork();
    const sent = this.pipelined || this.inFlight === 0 ? attempt() : this.tail.then(attempt);
    this.inFlight++;
    const answer = sent.then(
      (result) => {
        this.inFlight--;
        return result;
      },
      (error: unknown) => {
        this.inFlight--;
        this.failure ??= { error };
        this.lostConnection ||= isConnectionFailure(error);
        // The statements behind a failed one only report that it failed. Report the cause.
        throw codeOf(error) === IN_FAILED_TRANSACTION ? this.failure.error : error;
      },
    );
    this.tail = answer.catch(ignore);
    return answer;
  }
}

/** A statement sent ahead may fail before anyone awaits it; that is no unhandled rejection. */
export function observed<T>(promise: Promise<T>): Promise<T> {
  promise.catch(ignore);
  return promise;
}
