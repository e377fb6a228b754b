import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { Database } from '../database/database.js';
import { EventLog } from '../store/reads/event-log.js';
import { type Checkpoint, type ConsumerKind, ParkedEventRow } from './checkpoints/checkpoint.js';
import { Checkpoints } from './checkpoints/checkpoints.js';
import { ConsumerCatalog } from './consumer-catalog.js';

/** `detached` means that this release has no code for it. */
export type ConsumerStatus =
  'new' | 'booting' | 'active' | 'paused' | 'failed' | 'finished' | 'retired' | 'detached';

/** The last failed attempt of a consumer. A failure of a hook has no event. */
export interface ConsumerFailure {
  readonly position: number | null;
  readonly eventId: string | null;
  readonly eventType: string | null;
  readonly error: string;
  readonly attempts: number;
  /** Null once the consumer has halted. */
  readonly retryAt: Date | null;
}

/** Where a consumer stands. */
export interface ConsumerReport {
  /** Tells the versions and copies of one projector apart, as in `course-seats@2/rebuild`. */
  readonly id: string;
  readonly name: string;
  readonly version: number;
  readonly kind: ConsumerKind;
  readonly status: ConsumerStatus;
  readonly position: number;
  /** Positions between it and the head. */
  readonly lag: number;
  readonly failure: ConsumerFailure | null;
  /** How many events it has parked. */
  readonly parked: number;
  /** How many events are failing: the one of `failure`, and the parked ones that have an error. */
  readonly failing: number;
  /** The last attempt at the earliest of those parked events. */
  readonly parkedFailure: ConsumerFailure | null;
  /** The positions that an operator made it skip. */
  readonly skipped: readonly number[];
}

/** An event that a consumer has set aside. One with no error waits behind an earlier one. */
export interface ParkedEvent {
  readonly position: number;
  readonly eventId: string | null;
  readonly eventType: string | null;
  readonly orderingKey: string;
  readonly attempts: number;
  readonly retryAt: Date | null;
  readonly error: string | null;
}

type EventNames = Pick<ConsumerFailure, 'eventId' | 'eventType'>;

type LastAttempt = Pick<ConsumerFailure, 'position' | 'attempts' | 'retryAt'> &
  Pick<ParkedEvent, 'error'>;

/** What a consumer has parked, with the earliest event that has an error. */
interface ParkedSummary extends LastAttempt {
  readonly consumer: string;
  readonly count: number;
  readonly failing: number;
}

/** Reads checkpoints and parked events for operators. */
@Injectable()
export class ConsumerReports {
  constructor(
    private readonly database: Database,
    private readonly catalog: ConsumerCatalog,
    private readonly checkpoints: Checkpoints,
    private readonly log: EventLog,
  ) {}

  async all(): Promise<ConsumerReport[]> {
    // The head is read first, so that a consumer that is level never shows a lag.
    const head = await this.log.head(this.database);
    const checkpoints = await this.checkpoints.find({ order: { id: 'ASC' } });
    const table = `${this.database.schema}.parked_events`;
    const summaries = await this.database.query<ParkedSummary>(
      `SELECT consumer, count, failing, position::float8, error, attempts, retry_at AS "retryAt"
       FROM (SELECT consumer, count(*)::int, count(error)::int AS failing,
               min(position) FILTER (WHERE error IS NOT NULL) AS position
             FROM ${table} GROUP BY consumer) summary
       LEFT JOIN ${table} USING (consumer, position)`,
    );
    const namesAt = await this.eventsAt([
      ...checkpoints.map(({ failedPosition }) => failedPosition),
      ...summaries.map(({ position }) => position),
    ]);
    const failureOf = ({
      position,
      error,
      attempts,
      retryAt,
    }: LastAttempt): ConsumerFailure | null =>
      error === null ? null : { position, ...namesAt(position), error, attempts, retryAt };
    return checkpoints.map((checkpoint) => {
      const { id, name, version, kind, phase, position, skipped } = checkpoint;
      const failure = failureOf({ ...checkpoint, position: checkpoint.failedPosition });
      const parked = summaries.find(({ consumer }) => consumer === id);
      return {
        ...{ id, name, version, kind, status: this.statusOf(checkpoint), position },
        lag:
          phase === 'finished' || checkpoint.halted === 'retired'
            ? 0
            : Math.max(0, head.position - position),
        failure,
        parked: parked?.count ?? 0,
        failing: (failure ? 1 : 0) + (parked?.failing ?? 0),
        parkedFailure: parked ? failureOf(parked) : null,
        skipped,
      };
    });
  }

  async parked(consumer: string, after: number, limit: number): Promise<ParkedEvent[]> {
    const where = { consumer, position: MoreThan(after) };
    const rows = await this.database.transaction((tx) =>
      this.database
        .repository(ParkedEventRow, tx)
        .find({ where, order: { position: 'ASC' }, take: limit }),
    );
    const namesAt = await this.eventsAt(rows.map(({ position }) => position));
    return rows.map(({ position, orderingKey, attempts, retryAt, error }) => ({
      ...{ position, ...namesAt(position) },
      ...{ orderingKey, attempts, retryAt, error },
    }));
  }

  private statusOf({ id, phase, halted }: Checkpoint): ConsumerStatus {
    const [liveId, copy] = id.split('/');
    if (!this.catalog.all.some((consumer) => consumer.id === liveId)) return 'detached';
    return halted ?? (copy && phase !== 'new' ? 'booting' : phase);
  }

  private async eventsAt(
    positions: (number | null)[],
  ): Promise<(position: number | null) => EventNames> {
    const events = await this.database.query<{ position: number; id: string; type: string }>(
      `SELECT position::float8, id, type FROM ${this.database.schema}.events WHERE position = ANY($1::bigint[])`,
      [positions.filter((position) => position !== null)],
    );
    return (position) => {
      const event = events.find((candidate) => candidate.position === position);
      return { eventId: event?.id ?? null, eventType: event?.type ?? null };
    };
  }
}
