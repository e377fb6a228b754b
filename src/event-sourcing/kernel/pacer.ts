import { AsyncResource } from 'node:async_hooks';

/** Under steady writes, background work is done this often. */
export const PACE_MS = 80;

/**
 * Runs an action on request, one run at a time. The first request for a topic after a quiet spell
 * runs it at once; further requests for that topic are gathered into one run every `PACE_MS`.
 */
export class Pacer {
  // A request may come from inside a caller's transaction, which the action must not join.
  private readonly ownContext = new AsyncResource('rollbook.pacer');
  private readonly topics = new Set<string>();
  private readonly lastRunOf = new Map<string, number>();
  private lastRun = -Infinity;
  private nextRun = Infinity;
  private timer: NodeJS.Timeout | undefined;
  private running: Promise<unknown> | undefined;
  private stopped = false;

  /**
   * @param action Gets the topics that were requested since its last run. It must not reject.
   * @param minGapMs The least time between the starts of two runs, whatever is requested.
   */
  constructor(
    private readonly action: (topics: string[]) => Promise<unknown>,
    private readonly minGapMs = 10,
  ) {}

  /** An urgent request does not wait for the pace of its topics. */
  request(topics: readonly string[], { urgent = false } = {}): void {
    let lastRun = urgent ? -Infinity : Infinity;
    for (const topic of topics) {
      this.topics.add(topic);
      lastRun = Math.min(lastRun, this.lastRunOf.get(topic) ?? -Infinity);
    }
    this.runWithin(lastRun + PACE_MS - performance.now());
  }

  /** Any run that starts earlier fulfils this request too. */
  runWithin(ms: number): void {
    const time = performance.now() + ms;
    if (time >= this.nextRun) return;
    this.nextRun = time;
    this.schedule();
  }

  /** Waits for the running action, and gives the topics that are left over. */
  async stop(): Promise<string[]> {
    this.stopped = true;
    clearTimeout(this.timer);
    await this.running;
    return [...this.topics];
  }

  private schedule(leastWaitMs = 0): void {
    if (this.running || this.stopped || this.nextRun === Infinity) return;
    clearTimeout(this.timer);
    const time = Math.max(this.nextRun, this.lastRun + this.minGapMs);
    const waitMs = Math.max(leastWaitMs, time - performance.now());
    this.ownContext.runInAsyncScope(() => {
      if (waitMs > 0) this.timer = setTimeout(() => this.run(), Math.ceil(waitMs));
      else this.run();
    });
  }

  private run(): void {
    const topics = [...this.topics];
    this.topics.clear();
    this.lastRun = performance.now();
    this.nextRun = Infinity;
    for (const topic of topics) this.lastRunOf.set(topic, this.lastRun);
    this.running = Promise.resolve(topics)
      .then(this.action)
      .finally(() => {
        this.running = undefined;
        // The embedded database never leaves the microtask queue, so a timer must part two runs.
        this.schedule(1);
      });
  }
}
