import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { ServerReadOnly } from '../../database/sql-errors.js';
import type { Queryable } from '../../database/statements.js';
import { EventLog, type Head } from '../reads/event-log.js';
import type { BoundFold, HistoryRequest } from './entry.js';
import { FoldCache, type FoldState } from './fold-cache.js';
import { Histories } from './histories.js';

/** The histories have more than one page, which is too much to read while others wait for the lock. */
export class LongHistory extends Error {}

/** Where and how histories are read. */
export interface ReadScope {
  readonly db: Queryable;
  /** Without it, a second page is refused with `LongHistory`. */
  readonly mayReadLong: boolean;
  /** The states of a transaction that has had a step already. They are newer than the cache's. */
  readonly ownStates?: ReadonlyMap<string, FoldState>;
}

/** The folds that a request needs beside those that have been read. */
export function missingFolds(request: HistoryRequest, histories: Histories): readonly BoundFold[] {
  try {
    return request.missingFolds?.(histories) ?? [];
  } catch {
    // Its decision meets the same error, and fails alone.
    return [];
  }
}

/** Reads what writes depend on, from where the fold cache leaves off. */
@Injectable()
export class HistoryReader {
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly cache: FoldCache,
  ) {}

  /** Reads the head and the histories, mostly in one round trip, and checks the cache against the log. */
  async read(
    scope: ReadScope,
    requests: readonly HistoryRequest[],
  ): Promise<{ histories: Histories; head: Head }> {
    const { db, ownStates } = scope;
    const { cache } = this;
    const { anchor } = cache;
    const histories = new Histories(this.log, (key) => ownStates?.get(key) ?? cache.get(key));
    for (const { folds, condition } of requests) {
      for (const fold of folds) histories.addFold(fold);
      if (condition) histories.addCondition(condition);
    }
    // If nobody else has written, most histories need no read. It costs a round trip to be wrong.
    if (cache.soleWriter && !ownStates) histories.trusted = cache;
    const [{ idAtPosition, readOnly, ...head }, firstPage] = await Promise.all([
      this.log.head(db, anchor.position),
      histories.fetchPage(db),
    ]);
    // A former primary grants the lock too, and a refusal there would rest on a stale log.
    if (readOnly) throw new ServerReadOnly();
    if (!cache.verify(head.epoch, idAtPosition)) {
      return this.read({ ...scope, ownStates: ownStates && new Map() }, requests);
    }
    histories.last = head.position;
    const guessedWrong = histories.trusted && head.position !== anchor.position;
    if (guessedWrong) histories.trusted = undefined;
    const page = guessedWrong ? await histories.fetchPage(db) : firstPage;
    if (!histories.applyPage(page)) await this.readFurtherPages(scope, histories);
    if (requests.some((request) => request.missingFolds)) {
      await this.readMissingFolds(scope, histories, requests);
    }
    return { histories, head };
  }

  /** Reads the folds whose tags follow from other folds' states, one round trip for each level. */
  async readMissingFolds(
    scope: ReadScope,
    histories: Histories,
    requests: readonly HistoryRequest[],
  ): Promise<void> {
    for (;;) {
      const missing = requests.flatMap((request) => missingFolds(request, histories));
      if (missing.length === 0) return;
      for (const fold of missing) histories.addFold(fold);
      const page = await histories.fetchPage(scope.db);
      if (!histories.applyPage(page)) await this.readFurtherPages(scope, histories);
    }
  }

  /** The histories of one request up to a position, with no lock and no cache. */
  async readUpTo(last: number, request: HistoryRequest): Promise<Histories> {
    const scope = { db: this.database.byIndex, mayReadLong: true };
    const histories = new Histories(this.log);
    histories.last = last;
    for (const fold of request.folds) histories.addFold(fold);
    await this.readFurtherPages(scope, histories);
    await this.readMissingFolds(scope, histories, [request]);
    return histories;
  }

  /** Brings long histories into the cache, with no lock held. */
  async warmCache(requests: readonly HistoryRequest[]): Promise<void> {
    // One statement after the other: a page that was read before the head could lack events below it.
    let turn: Promise<unknown> = Promise.resolve();
    const db: Queryable = {
      query: <Row>(text: string, values?: unknown[]) => {
        const answer = turn.then(() =>
          this.database.limitedTransaction((tx) => tx.query<Row>(text, values)),
        );
        return (turn = answer);
      },
    };
    const { histories, head } = await this.read({ db, mayReadLong: true }, requests);
    this.cache.remember(head, histories.collect(head.position));
  }

  private async readFurtherPages(scope: ReadScope, histories: Histories): Promise<void> {
    if (!scope.mayReadLong) throw new LongHistory();
    while (!histories.applyPage(await histories.fetchPage(scope.db))) await yieldToEventLoop();
  }
}
