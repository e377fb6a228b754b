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
    const parked = await this.database.query<{ consumer: string; count: number }>(
      `SELECT consumer, count(*)::int FROM ${this.database.schema}.parked_events GROUP BY consumer`,
    );
    const namesAt = await this.eventsAt(checkpoints.map(({ failedPosition }) => failedPosition));
    return checkpoints.map((checkpoint) => {
      const { id, name, version, kind, phase, position, skipped } = checkpoint;
      const { failedPosition, error, attempts, retryAt } = checkpoint;
      const event = { position: failedPosition, ...namesAt(failedPosition) };
      return {
        ...{ id, name, version, kind, status: this.statusOf(checkpoint), position },
        lag:
          phase === 'finished' || checkpoint.halted === 'retired'
            ? 0
            : Math.max(0, head.position - position),
        failure: error === null ? null : { ...event, error, attempts, retryAt },
        parked: parked.find(({ consumer }) => consumer === id)?.count ?? 0,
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
