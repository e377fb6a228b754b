import { setTimeout as sleep } from 'node:timers/promises';
import { BusMiddleware, type Middleware } from '../bus/middleware.js';
import { internalContext } from '../context/message-context.js';
import { Database } from '../database/database.js';
import { activeScope } from '../database/transaction-scope.js';
import { AppendConflict } from '../errors/failures.js';
import { LanePlace } from '../store/lanes/turnstile.js';

const LONGEST_PAUSE_MS = 250;

/** The contexts of commands that have saved. To run one again would repeat its events. */
const saved = new WeakSet<object>();
/** Conflicts that an inner command gave up on. An outer one does not multiply its attempts. */
const final = new WeakSet<AppendConflict>();

export function noteSave(): void {
  saved.add(internalContext());
}

/** Runs a command's handler again when its append meets a conflict. */
@BusMiddleware({ bus: 'command', order: Number.MAX_SAFE_INTEGER })
export class ConflictRetryMiddleware implements Middleware {
  constructor(private readonly database: Database) {}

  handle(_command: object, next: () => Promise<unknown>): Promise<unknown> {
    return next().catch((error: unknown) => this.retry(next, error, 1));
  }

  private async retry(
    next: () => Promise<unknown>,
    error: unknown,
    attempts: number,
  ): Promise<unknown> {
    if (!(error instanceof AppendConflict) || final.has(error)) throw error;
    const { maxAttempts, retryDelayMs } = this.database.options.conflicts;
    if (attempts >= maxAttempts || !this.mayRunAgain()) {
      final.add(error);
      throw error;
    }
    // A random share of the pause keeps the losers of one race from meeting again.
    const longest = Math.max(retryDelayMs, LONGEST_PAUSE_MS);
    await sleep(Math.random() * Math.min(longest, retryDelayMs * 2 ** (attempts - 1)));
    return next().catch((later: unknown) => this.retry(next, later, attempts + 1));
  }

  /** A pause in a transaction would hold the writer lock, and a place in a lane covers one write. */
  private mayRunAgain(): boolean {
    const context = internalContext();
    return (
      !saved.has(context) &&
      !context.claims?.has(LanePlace) &&
      !activeScope(this.database.dataSource)
    );
  }
}
