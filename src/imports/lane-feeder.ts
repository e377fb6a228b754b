import { Injectable } from '@nestjs/common';
import { type Command, CommandBus } from '@nestjs/cqrs';
import { type Lane, type Metadata, runInContext } from '../event-sourcing/index.js';
import { Interrupted } from './errors.js';

/** Enough to share the cost of a commit. With more, rows outlive the young heap and memory grows. */
const IN_FLIGHT = 250;

export interface Step {
  readonly command: Command<unknown>;
  readonly occurredAt?: Date;
}

export interface Entry {
  readonly line?: number;
  /** May throw a DomainError, which refuses this entry alone. */
  readonly step: () => Step;
}

export interface FeedOptions {
  /** Goes into each event's metadata, where handlers can tell it from a live request. */
  readonly source: 'import' | 'demo';
  readonly actor: string;
  /** Students get the mail that a live request would send them. */
  readonly mail?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number) => void;
}

/** Sends commands through the bus, many at a time, with the effect of sending them one by one. */
@Injectable()
export class LaneFeeder {
  constructor(private readonly commands: CommandBus) {}

  /** Passes over the entries that earlier runs committed, and resolves when the rest are. */
  async feed(
    lane: Lane,
    entries: Iterable<Entry> | AsyncIterable<Entry>,
    { source, actor, mail, signal, onProgress }: FeedOptions,
  ): Promise<void> {
    const inFlight: Promise<unknown>[] = [];
    const resumeAfter = lane.cursor;
    let taken = 0;
    const settleOldest = async (): Promise<void> => {
      await inFlight.shift();
      onProgress?.(taken - inFlight.length);
    };
    const metadata: Metadata = mail ? { source, mail } : { source };
    const send = ({ command, occurredAt }: Step): Promise<unknown> =>
      runInContext({ actor, occurredAt, metadata }, () => this.commands.execute(command));
    try {
      for await (const { line, step } of entries) {
        if (signal?.aborted) throw new Interrupted(Math.max(taken, resumeAfter));
        if (++taken <= resumeAfter) continue;
        const outcome = lane.submit(async () => send(step()), { line });
        // A failure is thrown when its turn comes; until then it must not count as unhandled.
        outcome.catch(() => {});
        inFlight.push(outcome);
        if (inFlight.length >= IN_FLIGHT) await settleOldest();
      }
      while (inFlight.length > 0) await settleOldest();
    } finally {
      await Promise.allSettled(inFlight);
    }
  }
}
