import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { FinalFailure } from './failures.js';
import { Interrupted, Shutdown } from './shutdown.js';

/** Work that was under way in this many deaths of a process is suspected of causing them. */
export const DEATHS_OF_A_SUSPECT = 2;
const MAX_DEATHS = 5;

/**
 * Finds the stored command or event whose handler kills its process, among all that ran beside it.
 *
 * Whoever takes over a lease that has run out counts a death, but only up to `DEATHS_OF_A_SUSPECT`,
 * because that death may have had any cause. A process runs its suspects one at a time, and counts
 * each further death in advance, against the running one alone. The last attempt runs with no other
 * handler beside it, so nothing is given up for the fault of a neighbour.
 */
@Injectable()
export class CrashGuard {
  private readonly oneAtATime = pLimit(1);
  private readonly running = new Set<Promise<unknown>>();
  private lastAttempt: Promise<unknown> | undefined;

  constructor(private readonly shutdown: Shutdown) {}

  /** Makes an attempt at work that has seen `deaths` so far. `storeDeaths` must commit its number. */
  async run<T>(
    deaths: number,
    storeDeaths: (deaths: number) => Promise<unknown>,
    attempt: () => Promise<T>,
  ): Promise<T> {
    if (deaths >= MAX_DEATHS) {
      throw new FinalFailure(
        `The process died ${MAX_DEATHS} times while this was being handled. Look for an exit, an uncaught error or a lack of memory in its handler.`,
      );
    }
    if (deaths >= DEATHS_OF_A_SUSPECT) {
      return this.oneAtATime(() => {
        const run = (): Promise<T> => this.runSuspect(deaths, storeDeaths, attempt);
        return deaths + 1 < MAX_DEATHS ? run() : this.alone(run);
      });
    }
    while (this.lastAttempt) await this.lastAttempt;
    const work = attempt();
    this.running.add(work);
    return work.finally(() => this.running.delete(work));
  }

  private async runSuspect<T>(
    deaths: number,
    storeDeaths: (deaths: number) => Promise<unknown>,
    attempt: () => Promise<T>,
  ): Promise<T> {
    if (this.shutdown.hasBegun) throw new Interrupted();
    await storeDeaths(deaths + 1);
    try {
      return await attempt();
    } finally {
      // Before the next suspect starts, which may kill the process before this outcome is stored.
      await storeDeaths(DEATHS_OF_A_SUSPECT).catch(() => undefined);
    }
  }

  private alone<T>(run: () => Promise<T>): Promise<T> {
    const work = Promise.allSettled(this.running).then(run);
    this.lastAttempt = Promise.allSettled([work]);
    return work.finally(() => (this.lastAttempt = undefined));
  }
}
