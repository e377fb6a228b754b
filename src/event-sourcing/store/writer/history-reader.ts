import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';
import { EventLog, type Head } from '../reads/event-log.js';
import type { WriteRequest } from './entry.js';
import { FoldCache, type FoldState } from './fold-cache.js';
import type { ConditionFollower, FoldFollower } from './followers.js';
import { Histories } from './histories.js';

/** From this many writes, working beside the database gains more than a second packet costs. */
export const LARGE_BATCH = 32;

export interface Reading {
  readonly histories: Histories;
  readonly head: Head;
  /** Whether the histories reach the head, or more pages are left. */
  readonly complete: boolean;
  /** For each request, what it decides on. */
  readonly inputs: readonly Inputs[];
}

export interface Inputs {
  readonly folds: readonly FoldFollower[];
  readonly condition: ConditionFollower | undefined;
}

/** Reads what writes depend on, from where the fold cache leaves off. */
@Injectable()
export class HistoryReader {
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly cache: FoldCache,
  ) {}

  /**
   * Reads the head and the first page in one round trip, and checks the cache against the log.
   * @param own The states of a transaction that has had a step already. They are newer than the cache's.
   */
  async read(
    tx: Transaction,
    requests: readonly WriteRequest[],
    own?: ReadonlyMap<string, FoldState>,
  ): Promise<Reading> {
    const { anchor, soleWriter } = this.cache;
    const askedHead = this.log.head(tx, anchor.position);
    // The database takes the lock while the folds are looked up.
    if (requests.length >= LARGE_BATCH) tx.sendWaiting();
    const histories = new Histories(this.log, (key) => own?.get(key) ?? this.cache.get(key));
    const inputs = requests.map(({ reductions, condition }) => ({
      folds: reductions.map((reduction) => histories.fold(reduction)),
      condition: condition && histories.condition(condition),
    }));
    // If nobody else has written, most histories need no read. It costs a round trip to be wrong.
    const trusted = soleWriter && !own ? this.cache : undefined;
    const [{ position, id, epoch, idAtPosition }, first] = await Promise.all([
      askedHead,
      histories.fetch(tx, trusted),
    ]);
    if (!this.cache.verify(epoch, idAtPosition)) return this.read(tx, requests, own && new Map());
    const page = trusted && position !== anchor.position ? await histories.fetch(tx) : first;
    const complete = histories.absorb(page, position);
    return { histories, head: { position, id, epoch }, inputs, complete };
  }

  /** Reads the remaining pages: in `tx`, or else in a short transaction each. */
  async finish(histories: Histories, last: number, tx?: Transaction): Promise<void> {
    const fetch = (open: Transaction): ReturnType<Histories['fetch']> => histories.fetch(open);
    while (
      !histories.absorb(await (tx ? fetch(tx) : this.database.limitedTransaction(fetch)), last)
    ) {
      await yieldToEventLoop();
    }
  }

  /** Brings long histories into the cache, with no lock held. */
  async warm(requests: readonly WriteRequest[]): Promise<void> {
    const { histories, head, complete } = await this.database.limitedTransaction((tx) =>
      this.read(tx, requests),
    );
    if (!complete) await this.finish(histories, head.position);
    this.cache.remember(head, histories.collect(head.position));
  }
}
