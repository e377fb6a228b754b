import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '../../database/database.js';
import type { Transaction } from '../../database/transaction.js';
import { activeScope } from '../../database/transaction-scope.js';
import { invalid } from '../../kernel/refusals.js';
import { allLateTags, type LateTag } from '../../events/late-tags.js';
import { EventLog } from '../reads/event-log.js';
import { WriterExtensions } from '../writer/writer-extensions.js';
import { WriterLock } from '../writer/writer-lock.js';
import { type Backlog, isLastPage } from './late-tag-index.js';
import { TagNotIndexed } from './tag-not-indexed.js';

/** How far the events of one stored type name are indexed under one late tag. */
export interface LateTagStatus {
  readonly type: string;
  readonly tag: string;
  /** The position that indexing has reached. */
  readonly position: number;
  readonly complete: boolean;
}

/** Options of `LateTags.index`. */
export interface IndexTagsOptions {
  /** Only the late tags of this name. */
  readonly tag?: string;
  /** Stops after the current page. The next run goes on from there. */
  readonly signal?: AbortSignal;
  /** Called after each page, with how many events have gained a tag so far. */
  readonly onProgress?: (indexed: number) => void;
}

/** The cursors are moved this often, so that the first search after a long time has little to check. */
const FOLLOW_EVERY = 500;

/**
 * Indexes old events under the tags that their types gained later. No event is rewritten.
 *
 * It takes 1,000 events to a transaction. Only the last page takes the writer lock, and raises the
 * store's epoch. A log in which no event lacks the tag needs no indexing, and an export carries the
 * index and its progress. A `ReplicaReader` cannot index, so it refuses a query on the tag
 * until the primary has.
 */
@Injectable()
export class LateTags {
  private following = false;

  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly log: EventLog,
    private readonly lock: WriterLock,
    extensions: WriterExtensions,
  ) {
    if (allLateTags().length === 0) return;
    extensions.afterCommit.push(({ head, events }) => {
      if (head.position % FOLLOW_EVERY < events.length && !this.following) void this.follow();
    });
  }

  /** One row for each declared late tag and each name of its event type. */
  async status(): Promise<LateTagStatus[]> {
    const { lateTags } = this.log;
    const statuses: LateTagStatus[] = [];
    for (const late of allLateTags()) {
      // It is complete exactly when a search on it would be answered.
      const complete = await this.database
        .transaction((tx) => lateTags.cover(tx, [late]))
        .then(
          () => true,
          (error: unknown) => {
            if (error instanceof TagNotIndexed) return false;
            throw error;
          },
        );
      const [{ head, cursor }] = (await this.database.transaction((tx) =>
        lateTags.backlogs(tx, [late]),
      )) as [Backlog];
      statuses.push({ ...late, position: complete ? head : cursor, complete });
    }
    return statuses;
  }

  /** Indexes what is missing, beside the writers, and returns how many events gained a tag. */
  async index({ tag, signal, onProgress }: IndexTagsOptions = {}): Promise<number> {
    if (activeScope(this.database.dataSource)) {
      throw new Error('LateTags.index() commits page by page. Call it outside any transaction.');
    }
    const wanted = allLateTags().filter((late) => tag === undefined || late.tag === tag);
    if (tag !== undefined && wanted.length === 0) {
      throw invalid('tag', `"${tag}" is not among the lateTags of any event`);
    }
    let indexed = 0;
    for (const late of wanted) {
      // Only the last page takes the writer lock, to end at the true head.
      for (let step: Step | undefined; !step?.done; await yieldToEventLoop()) {
        signal?.throwIfAborted();
        step = await (step?.nearHead
          ? this.lock.exclusively((tx) => this.step(tx, late, true))
          : this.database.transaction((tx) => this.step(tx, late, false)));
        indexed += step.indexed;
        onProgress?.(indexed);
      }
    }
    return indexed;
  }

  private async step(tx: Transaction, late: LateTag, locked: boolean): Promise<Step> {
    const [backlog] = (await this.log.lateTags.backlogs(tx, [late])) as [Backlog];
    const nearHead = isLastPage(backlog);
    const done = nearHead && (locked || backlog.complete);
    const indexed = await this.log.lateTags.indexPage(tx, backlog, done);
    if (done && !backlog.complete) {
      await tx.query(`UPDATE ${this.database.schema}.store SET epoch = epoch + 1 WHERE only_row`);
    }
    return { indexed, nearHead, done };
  }

  private async follow(): Promise<void> {
    this.following = true;
    for (const late of allLateTags()) {
      // Whatever stops this also meets the next search, which reports it.
      await this.database
        .transaction((tx) => this.log.lateTags.cover(tx, [late]))
        .catch(() => undefined);
    }
    this.following = false;
  }
}

interface Step {
  readonly indexed: number;
  readonly nearHead: boolean;
  readonly done: boolean;
}
