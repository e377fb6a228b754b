import { Injectable } from '@nestjs/common';
import type { EntityManager } from 'typeorm';
import { Database } from '../database/database.js';
import { criteriaOf, type EventQuery } from '../events/event-query.js';
import { EventLog } from './reads/event-log.js';
import { checkCount, EventReader } from './reads/event-reader.js';
import type { AppendResult } from './writer/write.js';
import { Writer } from './writer/writer.js';

/** An append fails, with `AppendConflict`, exactly when a matching event exists after `after`. */
export interface AppendCondition {
  readonly failIfEventsMatch: EventQuery;
  /** The last position that the caller has seen. Default: 0, so any match fails it. */
  readonly after?: number;
}

export function listOfEvents(events: object | readonly object[] | undefined | void): object[] {
  if (events === undefined) return [];
  return Array.isArray(events) ? [...(events as object[])] : [events];
}

/** The log: one total order of events, which only ever grows. */
@Injectable()
export class EventStore extends EventReader {
  /** @internal */
  constructor(
    database: Database,
    log: EventLog,
    private readonly writer: Writer,
  ) {
    super(database, log);
  }

  /** Appends all of the events or none, and answers after the commit. */
  async append(
    events: object | readonly object[],
    condition?: AppendCondition,
  ): Promise<AppendResult> {
    const list = listOfEvents(events);
    return this.writer.write({
      folds: [],
      condition: condition && {
        criteria: criteriaOf(condition.failIfEventsMatch),
        after: checkCount(condition.after ?? 0, 'after'),
      },
      decide: () => list,
    });
  }

  /**
   * Runs `work` in one transaction that holds the writer lock. Appends, reads and repositories used
   * inside join it and see its writes. Every other writer waits meanwhile, so do no outside I/O.
   * Its events are published after the commit. A nested call joins the outer one, which fails too
   * if the nested one throws after a write.
   */
  transactional<T>(work: (manager: EntityManager) => T | Promise<T>): Promise<T> {
    return this.writer.transactional(work);
  }

  /**
   * Like `transactional`, inside a TypeORM transaction of your own: the events commit or roll back
   * with its rows, and are published after its commit. It holds the writer lock from here to its
   * end, so call this last. If `work` throws, only what it did is undone.
   *
   * It takes four more round trips and is not batched. An isolation stricter than `READ COMMITTED`
   * is refused, because its snapshot would hide earlier events. A transaction older than
   * `writer.holdLimitMs` cannot join, and one that has joined is then ended by the next writer that
   * waits.
   */
  joinTransaction<T>(
    manager: EntityManager,
    work: (manager: EntityManager) => T | Promise<T>,
  ): Promise<T> {
    return this.writer.joinTransaction(manager, work);
  }
}
