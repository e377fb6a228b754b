import type { PoolClient } from 'pg';
import type { DataSource, QueryRunner } from 'typeorm';
import { OutcomeUnknown } from '../../kernel/failures.js';
import { ConnectionLost } from '../sql-errors.js';
import { withTimeLimit } from '../time-limit.js';
import { takeInterruptedWait } from './pool-watch.js';
import { roundTrip, type RoundTripResult, type Statement } from './round-trip.js';

function ignore(): void {}

/** One connection to the primary, taken from the DataSource's pool. */
export class PooledConnection {
  private isGivenBack = false;

  private constructor(
    readonly runner: QueryRunner,
    readonly client: PoolClient,
    /** Whether the application holds it, in a transaction of its own. */
    readonly isBorrowed = false,
  ) {}

  static async borrow(runner: QueryRunner): Promise<PooledConnection> {
    return new PooledConnection(runner, (await runner.connect()) as PoolClient, true);
  }

  static async take(dataSource: DataSource, waitLimitMs: number): Promise<PooledConnection> {
    const runner = dataSource.driver.createQueryRunner('master');
    const connecting = runner.connect() as Promise<PoolClient>;
    const client = await withTimeLimit(connecting, waitLimitMs, () => {
      connecting.then(() => runner.release()).catch(ignore);
      return new ConnectionLost('No database connection became free in time.');
    });
    return new PooledConnection(runner, client);
  }

  /** Whether it is back in the pool, or was discarded after an error. */
  get isReleased(): boolean {
    return this.isGivenBack || this.runner.isReleased;
  }

  send(statements: readonly Statement[]): Promise<RoundTripResult> {
    if (!this.isReleased) return roundTrip(this.client, statements);
    const error = new ConnectionLost('The database connection was lost.');
    return Promise.resolve({ answers: [], error });
  }

  release(): Promise<void> {
    this.isGivenBack = this.isBorrowed;
    return this.isBorrowed ? Promise.resolve() : this.runner.release();
  }

  /** Releases it after a commit. Throws if the server did not wait until its standby had that commit. */
  async releaseCommitted(): Promise<void> {
    const wasInterrupted = takeInterruptedWait(this.client);
    await this.release();
    if (!wasInterrupted) return;
    throw new OutcomeUnknown({ cause: new Error('The wait for the standby was cancelled.') });
  }

  /** Closes the socket, without waiting for a server that may never answer. */
  discard(cause: unknown): void {
    if (this.isReleased) return;
    // TypeORM listens for this event, and has the pool drop the client.
    this.client.emit('error', new ConnectionLost('The connection was given up.', { cause }));
    (this.client as Partial<PoolClient>).connection?.stream.destroy();
  }
}
