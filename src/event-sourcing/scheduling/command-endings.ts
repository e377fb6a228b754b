import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Injectable, Logger } from '@nestjs/common';
import {
  delayAfter,
  errorTextOf,
  type RetryPolicy,
} from '../consumers/checkpoints/retry-policy.js';
import { injectedTime, retentionStart } from '../database/retention.js';
import type { Transaction } from '../database/transaction.js';
import { DomainError } from '../kernel/refusals.js';
import { ResolvedOptions } from '../kernel/options.js';
import { ERASED_TEXT, ErasureFence } from '../store/keys/erasure-fence.js';
import type { Leased } from './command-leases.js';
import { CommandTable } from './command-table.js';
import { EXHAUSTED, type ScheduledStatus } from './stored-command.js';

/** What becomes of a command's row after an attempt. */
export interface Ending {
  readonly id: string;
  readonly token: string;
  readonly status: ScheduledStatus | 'done';
  readonly attempts: number;
  /** Until it may be taken again. */
  readonly delayMs?: number | null;
  readonly offered?: boolean;
  readonly code?: string;
  readonly error?: string;
  /** The store's, when the attempt that gave the error began. */
  readonly epoch?: number;
}

/** An offer that no worker has taken after this many lease times is made again. */
const LEASES_PER_OFFER = 4;

/** Records how attempts ended. Those that end together share a transaction. */
@Injectable()
export class CommandEndings {
  private readonly logger = new Logger('ScheduledCommands');
  private readonly waiting: Ending[] = [];
  private next: Promise<void> | undefined;
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly table: CommandTable,
    private readonly options: ResolvedOptions,
    private readonly fence: ErasureFence,
  ) {}

  /** Refusals that ended before this are no longer shown, and are deleted as new ones come. */
  get oldestKept(): Date {
    const { clock, commands } = this.options;
    return new Date(clock.now().getTime() - commands.refusalRetentionMs);
  }

  done({ id, token, attempts }: Leased): Ending {
    return { id, token, attempts, status: 'done' };
  }

  offered({ id, token, attempts }: Leased): Ending {
    const delayMs = LEASES_PER_OFFER * this.options.consumers.leaseMs;
    return { id, token, attempts, status: 'scheduled', offered: true, delayMs };
  }

  /** Leaves the command to the next process, as if it had not been taken. */
  interrupted({ id, token, attempts }: Leased): Ending {
    return { id, token, attempts, status: 'scheduled' };
  }

  /** For a command that has no attempts left, and whose `onExhausted` has stored nothing. */
  failed({ id, token, attempts, epoch }: Leased, cause: unknown): Ending {
    return { id, token, attempts, status: 'failed', error: errorTextOf(cause), epoch };
  }

  thrown(
    { id, token, attempts: before, epoch }: Leased,
    cause: unknown,
    policy: RetryPolicy & { readonly callsHook: boolean },
  ): Ending {
    const ending = { id, token, attempts: before + 1, error: errorTextOf(cause), epoch };
    if (cause instanceof DomainError) {
      return { ...ending, status: 'refused', code: errorTextOf(cause.code) };
    }
    const delayMs = delayAfter(ending.attempts, policy, cause);
    // This is stored before the hook runs, so that no crash can lead to one more attempt after it.
    if (delayMs === null && policy.callsHook) {
      return { ...ending, status: 'scheduled', code: EXHAUSTED };
    }
    return { ...ending, status: delayMs === null ? 'failed' : 'scheduled', delayMs };
  }

  /** Resolves once it is committed. */
  record(ending: Ending): Promise<void> {
    this.waiting.push(ending);
    if (!this.next) {
      this.next = this.last.then(async () => {
        await yieldToEventLoop();
        this.next = undefined;
        const endings = this.waiting.splice(0);
        await this.table.locked((tx) => this.write(tx, endings));
      });
      this.last = this.next.catch(() => undefined);
    }
    return this.next;
  }

  private async write(tx: Transaction, endings: readonly Ending[]): Promise<void> {
    const table = this.table.name;
    const idsOf = (status: Ending['status']): string[] =>
      endings.filter((ending) => ending.status === status).map(({ id }) => id);
    const refused = idsOf('refused');
    // A handler that checks before it writes refuses a repeat because of its own first effect.
    tx.send(`DELETE FROM ${table} WHERE id = ANY($1) OR (id = ANY($2) AND reply IS NOT NULL)`, [
      idsOf('done'),
      refused,
    ]);
    const rest = endings.filter(({ status }) => status !== 'done');
    if (rest.length === 0) return;
    if (refused.length > 0) {
      tx.send(
        `DELETE FROM ${table} WHERE id = ANY(ARRAY(SELECT id FROM ${table}
           WHERE status = 'refused' AND ended_at <= ${retentionStart('$1', '$2')}
           ORDER BY ended_at LIMIT $3))`,
        [
          injectedTime(this.options.clock),
          this.options.commands.refusalRetentionMs,
          2 * refused.length,
        ],
      );
    }
    // An error from before an erasure may quote what was erased.
    const epoch = await this.fence.hold(tx);
    const kept = rest.map((one) =>
      one.error && one.epoch !== epoch ? { ...one, error: ERASED_TEXT } : one,
    );
    const changed = await tx.query<Ending & { name: string }>(
      `UPDATE ${table} stored SET status = ending.status, attempts = ending.attempts,
         lease_token = NULL, offered = coalesce(ending.offered, false),
         held_until = clock_timestamp() + "delayMs" * interval '1 millisecond',
         ended_at = CASE WHEN ending.status <> 'scheduled' THEN coalesce($3::timestamptz, now()) END,
         deaths = CASE WHEN ending.error IS NULL THEN stored.deaths ELSE 0 END,
         code = CASE WHEN ending.error IS NULL THEN stored.code ELSE ending.code END,
         error = coalesce(ending.error, stored.error)
       FROM json_to_recordset($1) AS ending (id uuid, token uuid, status text, attempts int,
         "delayMs" float8, offered boolean, code text, error text)
       WHERE stored.id = ANY($2) AND stored.id = ending.id AND stored.lease_token = ending.token
       RETURNING stored.id, stored.name, ending.status, ending.attempts, ending.error`,
      [JSON.stringify(kept), rest.map(({ id }) => id), injectedTime(this.options.clock)],
    );
    for (const { id, name, status, attempts, error } of changed) {
      const text = `Command "${name}" (${id}) failed at attempt ${attempts}: ${error}`;
      if (status === 'failed') this.logger.error(`${text} It waits for "scheduled retry".`);
      else if (status === 'scheduled' && error) this.logger.warn(text);
    }
  }
}
