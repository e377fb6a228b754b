import { observed } from '../../database/transaction.js';
import { decodeEvent } from '../../events/event-codec.js';
import type { StoredEvent } from '../../events/event-record.js';
import type { EventLog, RangePage } from '../../store/reads/event-log.js';
import { projectionSpan } from '../../kernel/spans.js';
import type { Progress } from '../checkpoints/checkpoint.js';
import type { ProjectorTransaction } from './projector-transaction.js';

/** A long backlog is taken in batches up to this many times larger: busy rows are written less often. */
const MOST_GROWTH = 10;
/** It stops growing once it holds this many rows for each event of an ordinary batch. */
const MOST_ROWS_PER_EVENT = 1.5;
/** Rows may keep all that their events hold, so a batch ends with the page that passes this size. */
const MOST_BYTES = 12 * 1024 * 1024;
/** Positions read at a time. Larger pages outlive the young heap, and the process grows. */
const PAGE_SIZE = 500;

export interface BatchLimits {
  readonly batchSize: number;
  readonly mostEvents: number;
  /** After this long, the batch ends with the event that it is at. */
  readonly mostMs: number;
}

/** Reads one batch of the log and gives it to a projector. It notes how far it came, for a failure. */
export class BatchApplication {
  /** How many events it has taken on. Undefined until the log has been read. */
  taken: number | undefined;
  firstPosition: number | undefined;
  /** The index of the event that is being applied. */
  at: number | undefined;
  private readonly stopAt: number;

  constructor(
    private readonly log: EventLog,
    readonly transaction: ProjectorTransaction,
    private readonly limits: BatchLimits,
  ) {
    this.stopAt = performance.now() + limits.mostMs;
  }

  /** Returns the position reached. `begin` runs once the first page has been read. */
  async run(from: Progress, head: number, begin: () => unknown): Promise<number> {
    const { batchSize, mostEvents } = this.limits;
    const { tx, batch, rows } = this.transaction;
    const growth = Math.min(
      MOST_GROWTH,
      Math.ceil((head - from.position) / batchSize / MOST_GROWTH),
    );
    let last = Math.min(head, from.position + growth * batchSize);
    const pageSize = Math.min(PAGE_SIZE, batchSize);
    const endAfter = (position: number): number => Math.min(last, position + pageSize);
    const read = (after: number): Promise<RangePage> =>
      observed(this.log.page(tx, after, endAfter(after), batch.projection.types));

    for (let after = from.position, bytes = 0, reading = read(after); ;) {
      const page = await reading;
      const wanted = page.events.filter(({ position }) => !from.skipped.includes(position));
      const before = this.taken ?? 0;
      const events = await this.log.keys.open(tx, wanted.slice(0, mostEvents - before));
      this.taken = before + events.length;
      this.firstPosition ??= events[0]?.position;
      if (after === from.position) await begin();
      after = page.last;
      bytes += page.bytes;
      const hasGrown = after >= from.position + batchSize;
      if (hasGrown && rows.size > batchSize * MOST_ROWS_PER_EVENT) last = after;
      if (bytes > MOST_BYTES) last = after;
      // The database reads the next page while this one is applied.
      if (after < last && this.taken < mostEvents) reading = read(after);
      const applied = await projectionSpan(batch.projection.name, events, () =>
        this.apply(events, before),
      );
      const next = wanted[applied];
      if (next) return next.position - 1;
      if (after === last || this.taken === mostEvents || this.mustStop()) return after;
    }
  }

  private async apply(events: readonly StoredEvent[], offset: number): Promise<number> {
    const { rows, batch } = this.transaction;
    const records = events.map((stored, index) => {
      this.at = offset + index;
      return decodeEvent(stored);
    });
    let applied = 0;
    for (const record of records) {
      this.at = offset + applied;
      rows.moveTo(records, applied++);
      const pending = batch.apply(record);
      if (pending) await pending;
      if (this.mustStop()) break;
    }
    this.at = undefined;
    return applied;
  }

  private mustStop(): boolean {
    return this.transaction.batch.wantsCommit || performance.now() > this.stopAt;
  }
}
