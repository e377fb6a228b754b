import { setTimeout as sleep } from 'node:timers/promises';
import { BusMiddleware, type Middleware } from './middleware.js';
import { internalContext } from '../kernel/message-context.js';
import { Database } from '../database/database.js';
import { activeScope } from '../database/transaction-scope.js';
import { AppendConflict } from '../kernel/failures.js';
import { LanePlace } from '../store/lanes/turnstile.js';

const LONGEST_PAUSE_MS = 250;

function writesSoFar(): number {
  return internalContext().writes?.count ?? 0;
}

/** Runs a command's handler again when its append meets a conflict. */
@BusMiddleware({ bus: 'command', order: Number.MAX_SAFE_INTEGER })
export class ConflictRetryMiddleware implements Middleware {
  constructor(private readonly database: Database) {}

  handle(_command: object, next: () => Promise<unknown>): Promise<unknown> {
    return this.attempt(next, 1);
  }

  private attempt(next: () => Promise<unknown>, number: number): Promise<unknown> {
    const before = writesSoFar();
    return next().catch(async (error: unknown) => {
      const { maxAttempts, retryDelayMs } = this.database.options.conflicts;
      if (!(error instanceof AppendConflict) || number >= maxAttempts) throw error;
      // Any write beside the one that conflicted would be repeated.
      if (writesSoFar() - before > 1 || !this.mayPause()) throw error;
      // A random share of the pause keeps the losers of one race from meeting again.
      const longest = Math.max(retryDelayMs, LONGEST_PAUSE_MS);
      await sleep(Math.random() * Math.min(longest, retryDelayMs * 2 ** (number - 1)));
      return this.attempt(next, number + 1);
    });
  }

  /** A pause in a transaction would hold the writer lock, and a place in a lane covers one write. */
  private mayPause(): boolean {
    return !internalContext().claims?.has(LanePlace) && !activeScope(this.database.dataSource);
  }
}
