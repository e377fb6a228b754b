import { Injectable, Logger } from '@nestjs/common';
import { Database } from '../../database/database.js';
import { IS_READ_ONLY } from '../../database/statements.js';
import { messageOf } from '../../kernel/failures.js';
import { Pacer } from '../../kernel/pacer.js';
import { WriterExtensions } from '../writer/writer-extensions.js';
import { ANYTHING, Notifications } from './notifications.js';

/** News that no subscriber wants is still looked at this soon, so that checkpoints follow the head. */
export const UNWANTED_NEWS_MS = 1_000;
/** A topic that starts with this is one that a caller is waiting for, so it is never held back. */
export const URGENT = '!';
const REPEAT_WARNING_MS = 60_000;

/** Adds a value to a statement, and gives its placeholder. */
export type AddParameter = (value: unknown) => string;

/** What one poll found, all in one snapshot. */
export interface Poll<Answer = unknown> {
  readonly head: number;
  /** The event that was the head at the last poll is gone, as after a failover to a lagging standby. */
  readonly lostEvents: boolean;
  /** The wanted topics that were announced since the last poll. */
  readonly topics: readonly string[];
  readonly answer: Answer;
}

export interface Subscriber<Answer = unknown> {
  /** Whether news of this topic calls for a poll. Without this method, only the interval does. */
  wants?(topic: string, isFromThisProcess: boolean): boolean;
  /** An SQL expression to evaluate in each poll. Its value is the poll's `answer`. */
  question?(parameter: AddParameter): string;
  onPoll(poll: Poll<Answer>): void;
  onClose?(): void;
}

const EMPTY_LOG = { position: 0, id: null as string | null };

/**
 * The one poller of a process. A poll is a single statement, which reads the head of the log and
 * answers every subscriber's question. It runs at each poll interval, which is the guarantee, and
 * sooner on news that a subscriber wants. The topics of a commit's news are its event types.
 */
@Injectable()
export class LogWatcher {
  isClosed = false;
  private readonly subscribers = new Set<Subscriber>();
  private readonly polling = new Pacer((topics) => this.poll(topics).catch(this.warn));
  private readonly notifications: Notifications;
  private isStopping = false;
  private lastHead = EMPTY_LOG;
  private lastWarning = { message: '', at: 0 };

  constructor(
    private readonly database: Database,
    extensions: WriterExtensions,
  ) {
    this.notifications = new Notifications(database, (topics) => this.hear(topics, false));
    extensions.afterCommit.push(({ events }) => {
      const types = new Set<string>();
      for (const { record } of events) types.add(record.type);
      if (types.size > 0) this.announce([...types]);
    });
  }

  /** Returns the function that ends the subscription. */
  subscribe<Answer>(subscriber: Subscriber<Answer>): () => void {
    // A loss from the time when nobody was following concerns nobody.
    if (this.subscribers.size === 0) this.lastHead = EMPTY_LOG;
    this.subscribers.add(subscriber);
    this.pollWithin(1);
    return () => this.subscribers.delete(subscriber);
  }

  /** Tells the subscribers of every process what has changed. Call it after the commit. */
  announce(topics: readonly string[] = [ANYTHING]): void {
    this.hear(topics, true);
    this.notifications.send(topics, topics.some(isUrgent));
  }

  /** The next poll fulfils this, so a subscriber that still has to wait must then ask again. */
  pollWithin(ms: number): void {
    this.polling.runWithin(ms);
  }

  /** Logs trouble of the engine itself, such as a database that is down. The next poll tries again. */
  readonly warn = (error: unknown): void => {
    // TypeORM may close its pool under a poll.
    if (this.isStopping) return;
    const [message, at] = [messageOf(error), performance.now()];
    const last = this.lastWarning;
    if (message === last.message && at - last.at < REPEAT_WARNING_MS) return;
    this.lastWarning = { message, at };
    new Logger('EventSourcing').warn(`Background work cannot run now: ${message}`);
  };

  /** TypeORM may close its pool before `close` is called, and would wait for ever for a connection that came meanwhile. */
  stopListening(): Promise<void> {
    this.isStopping = true;
    return this.notifications.stopListening();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const subscriber of this.subscribers) subscriber.onClose?.();
    await this.polling.stop();
    await this.notifications.close();
  }

  private hear(topics: readonly string[], isFromThisProcess: boolean): void {
    if (this.subscribers.size === 0) return;
    const wanted = topics.filter((topic) => {
      for (const one of this.subscribers) if (one.wants?.(topic, isFromThisProcess)) return true;
      return topic === ANYTHING;
    });
    if (wanted.length === 0) this.pollWithin(UNWANTED_NEWS_MS);
    else this.polling.request(wanted, { urgent: wanted.some(isUrgent) });
  }

  private async poll(topics: string[]): Promise<void> {
    const subscribers = [...this.subscribers];
    if (subscribers.length === 0) return;
    const { schema, options } = this.database;
    this.pollWithin(options.consumers.pollIntervalMs);
    if (subscribers.some((one) => 'wants' in one)) this.notifications.keepListening();

    const { lastHead } = this;
    const values: unknown[] = [lastHead.position];
    const answers = subscribers.flatMap((subscriber, index) => {
      const question = subscriber.question?.((value) => `$${values.push(value)}`);
      return question ? `, ${question} AS "${index}"` : [];
    });
    const [row] = await this.database.query<Record<string, unknown>>(
      `SELECT (SELECT id FROM ${schema}.events WHERE position = $1) AS "idAtLastHead",
         (SELECT json_build_object('position', position, 'id', id) FROM ${schema}.events
          ORDER BY position DESC LIMIT 1) AS head, ${IS_READ_ONLY} AS "readOnly" ${answers.join('')}`,
      values,
    );
    // A process that only reads would otherwise stay with the former primary after a switchover.
    this.database.pool?.noteServer(row?.readOnly === true);
    this.lastHead = (row?.head as typeof EMPTY_LOG | null) ?? EMPTY_LOG;
    // The removal of a tenant leaves a hole below the head, where a failover leaves none.
    const isHole = row?.idAtLastHead === null && this.lastHead.position > lastHead.position;
    const lostEvents = row?.idAtLastHead !== lastHead.id && !isHole;
    for (const [index, subscriber] of subscribers.entries()) {
      if (!this.subscribers.has(subscriber)) continue;
      subscriber.onPoll({ head: this.lastHead.position, lostEvents, topics, answer: row?.[index] });
    }
  }
}

function isUrgent(topic: string): boolean {
  return topic.startsWith(URGENT);
}
