import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { ServerReadOnly } from '../../database/sql-errors.js';
import { IS_READ_ONLY, type Queryable } from '../../database/statements.js';
import { activeScope } from '../../database/transaction-scope.js';
import type { Transaction } from '../../database/transaction.js';
import { EventLog, type Head, type Hit } from '../reads/event-log.js';
import type { BoundFold, HistoryRequest } from './write.js';
import { FoldCache, type FoldState } from './fold-cache.js';
import { Histories } from './histories.js';

/** The histories have more than one page, which is too much to read while others wait for the lock. */
export class LongHistory extends Error {}

/** The histories or the events of a batch take too much memory, so it is written in halves. */
export class HeavyBatch extends Error {}

/** Where and how histories are read. */
export interface ReadScope {
  readonly db: Queryable;
  /** Without it, a second page is refused with `LongHistory`. */
  readonly mayReadLong: boolean;
  /** Whether the requests are several writes. A page of many bytes is then refused with `HeavyBatch`. */
  readonly isDivisible?: boolean;
  /** The states of a transaction that has had a step already. They are newer than the cache's. */
  readonly ownStates?: ReadonlyMap<string, FoldState>;
}

/** The folds that a request needs beside those that have been read. */
function missingFolds(request: HistoryRequest, histories: Histories): readonly BoundFold[] {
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
    if (!this.applyPage(scope, histories, page)) await this.readFurtherPages(scope, histories);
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
      if (!this.applyPage(scope, histories, page)) await this.readFurtherPages(scope, histories);
    }
  }

  /**
   * The histories of one request, at the head or at `upTo` if that is earlier, with no lock.
   * @param isCacheable False for folds whose states do not follow from their keys.
   */
  async readUpTo(upTo: number, request: HistoryRequest, isCacheable: boolean): Promise<Histories> {
    const { byIndex, dataSource } = this.database;
    // A transaction sees its own events, which may never be committed.
    let mayKeep = isCacheable && !activeScope(dataSource);
    const db = mayKeep ? this.apart(() => (mayKeep = false)) : byIndex;
    const sound = new Map<string, FoldState>();
    const histories = new Histories(this.log, (key) => sound.get(key));
    let head: Head | undefined;
    for (let { folds } = request; !head || folds.length > 0;) {
      const cached = (isCacheable ? folds : []).flatMap(({ key }) =>
        this.cache.candidatesFor(key).map((state) => ({ key, state, from: state.head as Head })),
      );
      if (!head || cached.length > 0) {
        const positions = cached.map(({ from }) => from.position);
        const { ids, ...found } = await this.log.headAndIds(byIndex, positions);
        head ??= found;
        histories.last = Math.min(head.position, upTo);
        for (const [index, { key, state, from }] of cached.entries()) {
          const holds = from.epoch === found.epoch && from.id === ids[index];
          if (holds && state.position <= histories.last) sound.set(key, state);
        }
      }
      for (const fold of folds) histories.addFold(fold);
      await this.readFurtherPages({ db, mayReadLong: true }, histories);
      folds = missingFolds(request, histories);
    }
    if (mayKeep && head.position <= upTo) {
      const states = histories.collect(head.position);
      for (const [key, { position }] of sound) if (position === head.position) states.delete(key);
      this.cache.rememberRead(head, states);
    }
    return histories;
  }

  /** Brings long histories into the cache, with no lock held. */
  async warmCache(requests: readonly HistoryRequest[]): Promise<void> {
    const db = this.apart(() => {
      throw new ServerReadOnly();
    });
    const scope = { db, mayReadLong: true, isDivisible: requests.length > 1 };
    const { histories, head } = await this.read(scope, requests);
    this.cache.remember(head, histories.collect(head.position));
  }

  /**
   * Runs each statement in a transaction of its own, one after the other: a page that was read
   * before the head could lack events below it. So could one from a former primary, to which some
   * of the pool's connections lead after a switchover, and `onReadOnly` is told of that.
   */
  private apart(onReadOnly: () => void): Queryable {
    const limits = { expressions: [`${IS_READ_ONLY} AS "readOnly"`], separate: true };
    let turn: Promise<unknown> = Promise.resolve();
    return {
      query: <Row>(text: string, values?: unknown[]) => {
        const ask = async (tx: Transaction): Promise<Row[]> => {
          const [begun, rows] = await Promise.all([
            tx.begun,
            tx.query<Row>(text, values),
            tx.commit(),
          ]);
          if ((begun as { readOnly: boolean }[])[0]?.readOnly) onReadOnly();
          return rows;
        };
        const answer = turn.then(() => this.database.limitedTransaction(ask, limits));
        turn = answer;
        return answer;
      },
    };
  }

  /** Returns whether the histories are complete. */
  private applyPage(scope: ReadScope, histories: Histories, page: readonly Hit[]): boolean {
    if (scope.isDivisible && page.at(-1)?.fillsPage) throw new HeavyBatch();
    return histories.applyPage(page);
  }

  private async readFurtherPages(scope: ReadScope, histories: Histories): Promise<void> {
    if (!scope.mayReadLong) throw new LongHistory();
    while (!this.applyPage(scope, histories, await histories.fetchPage(scope.db))) {
      await yieldToEventLoop();
    }
  }
}
