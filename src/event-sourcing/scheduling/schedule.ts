import { internalContext } from '../kernel/message-context.js';
import { invalid } from '../kernel/refusals.js';
import type { Metadata } from '../events/event-record.js';
import { checkMetadata, checkOwnMetadata } from '../events/metadata.js';
import { checkStorable } from '../events/storable-text.js';
import { Effect } from '../store/writer/write.js';
import { traceparentNow } from '../kernel/spans.js';
import { encodeCommand, type EncodedCommand } from './command-codec.js';

const MAX_KEY_LENGTH = 512;

/** Options of `schedule`. */
export interface ScheduleOptions {
  /** When the command falls due, by the injected `Clock`. Default: at once. */
  readonly at?: Date;
  /** Replaces the command that waits under this key, and lets `unschedule` find this one. */
  readonly key?: string;
}

/** What the queue adds for a command that was sent, not scheduled. */
interface Sent {
  readonly id?: string;
  readonly occurredAt?: Date;
}

/** What `schedule` returns. */
export class Schedule extends Effect {
  readonly at: Date | undefined;
  readonly key: string | undefined;
  // Private, so that two of these are equal in a test when their command, time and key are.
  readonly #encoded: EncodedCommand;
  readonly #metadata: Metadata | undefined;
  readonly #traceparent = traceparentNow();
  readonly #sent: Sent;

  /** @internal */
  constructor(
    readonly command: object,
    { at, key }: ScheduleOptions = {},
    sent: Sent = {},
  ) {
    super();
    const { metadata } = internalContext();
    this.at = at === undefined ? undefined : checkTime(at);
    this.key = key === undefined ? undefined : checkKey(key);
    this.#encoded = encodeCommand(command);
    this.#metadata = metadata && checkMetadata(checkOwnMetadata(metadata));
    this.#sent = sent;
  }

  /** @internal For the toolkit: the command and its context as they were when it was scheduled. */
  captured(): Sent & { encoded: EncodedCommand; metadata?: Metadata; traceparent?: string } {
    return {
      ...this.#sent,
      encoded: this.#encoded,
      metadata: this.#metadata,
      traceparent: this.#traceparent,
    };
  }
}

/** What `unschedule` returns. */
export class Unschedule extends Effect {
  readonly key: string;

  /** @internal */
  constructor(key: string) {
    super();
    this.key = checkKey(key);
  }
}

/**
 * Stores a command, to take effect once when it falls due. Return it from a decision, pass it to
 * `append`, or emit it from a durable saga: it commits with its cause.
 *
 * Its `causationId` is the saga's event, or the last event of the write. It keeps the `metadata` of
 * the context in which this is called. A saga starts with none; to pass some on, emit
 * `runInContext({ metadata }, () => schedule(command))`.
 */
export function schedule(command: object, options?: ScheduleOptions): Schedule {
  return new Schedule(command, options);
}

/** Cancels the command that waits under a key, if there is one. Use it where `schedule` is used. */
export function unschedule(key: string): Unschedule {
  return new Unschedule(key);
}

/** What a saga or a translator means by an output: a bare command is due at once. */
export function effectOf(output: object): Schedule | Unschedule {
  return output instanceof Schedule || output instanceof Unschedule ? output : new Schedule(output);
}

function checkKey(key: string): string {
  if (typeof key !== 'string' || key.length === 0 || key.length > MAX_KEY_LENGTH) {
    throw invalid('key', `must be text of 1 to ${MAX_KEY_LENGTH} characters`);
  }
  return checkStorable(key, 'key');
}

function checkTime(at: Date): Date {
  const year = (at as Partial<Date> | null)?.getUTCFullYear?.() ?? NaN;
  if (!(year >= 1 && year <= 9999)) throw invalid('at', 'must be a Date in the years 1 to 9999');
  return new Date(at);
}
