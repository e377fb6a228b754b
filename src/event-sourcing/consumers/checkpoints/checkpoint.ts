import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { PersonalColumns } from '../projectors/personal-columns.js';
import { POSITION } from '../../store/schema/store-entities.js';

/** What a consumer is. `rebuild` and `verify` are copies of a projector that are being filled. */
export type ConsumerKind =
  'inline-projector' | 'background-projector' | 'handler' | 'saga' | 'rebuild' | 'verify';

export type Phase = 'new' | 'booting' | 'active' | 'finished';

/** How far a consumer has come. */
@Entity('checkpoints')
export class Checkpoint {
  @PrimaryColumn('text', { name: 'id' }) id!: string;
  @Column('text', { name: 'name' }) name!: string;
  @Column('integer', { name: 'version' }) version!: number;
  @Column('text', { name: 'kind' }) kind!: ConsumerKind;
  @Column('text', { name: 'phase' }) phase!: Phase;
  /** Apart from the phase, so that a consumer goes on in the phase in which it stopped. */
  @Column('text', { name: 'halted', nullable: true }) halted!:
    'paused' | 'failed' | 'retired' | null;
  /** Every event up to here is dealt with. */
  @Column('bigint', { name: 'position', transformer: POSITION }) position!: number;
  /** Where it first started, and where a rebuild starts. */
  @Column('bigint', { name: 'start_after', transformer: POSITION }) startAfter!: number;
  /** Quoted paths, so that the tables can be dropped when their code is gone. */
  @Column('text', { name: 'tables', array: true }) tables!: string[];
  /** What an erasure overwrites in those tables. */
  @Column('jsonb', { name: 'personal' }) personal!: PersonalColumns[];
  @Column('integer', { name: 'attempts' }) attempts!: number;
  @Column('timestamptz', { name: 'retry_at', nullable: true }) retryAt!: Date | null;
  @Column('bigint', { name: 'failed_position', nullable: true, transformer: POSITION })
  failedPosition!: number | null;
  @Column('text', { name: 'error', nullable: true }) error!: string | null;
  /** The events that an operator made it skip. */
  @Column('bigint', { name: 'skipped', array: true, transformer: POSITION }) skipped!: number[];
  @Column('uuid', { name: 'lease_token', nullable: true }) leaseToken!: string | null;
  @Column('timestamptz', { name: 'lease_until', nullable: true }) leaseUntil!: Date | null;
}

/** A process that has run a batch of a consumer keeps its lease this long, in case more work comes. */
export const KEEP_LEASE_MS = 200;

/** A checkpoint as its consumer needs it to run a batch. */
export interface Progress extends Pick<
  Checkpoint,
  'id' | 'phase' | 'halted' | 'position' | 'attempts' | 'skipped'
> {
  /** Until the next attempt after a failure; 0 if it may run now. */
  readonly retryInMs: number;
  readonly head: number;
  /** The store's, which every erasure raises. */
  readonly epoch: number;
}

/** A durable consumer's checkpoint, as it was when this process took its lease. */
export interface Lease extends Progress {
  /** The `SERVER_RUN` that gave it. It holds for no other. */
  readonly server: string;
  /** How many processes have died while they held it, as `CrashGuard` counts them. */
  readonly deaths: number;
  /** The position of the event that was running in the last of those deaths, if that is known. */
  readonly suspect: number | null;
}

/** What tells a process whether a consumer has work. */
export interface ConsumerState extends Progress {
  /** Whether an event of its types lies after its checkpoint. */
  readonly hasEvents: boolean;
  readonly isFailing: boolean;
  /** Until a parked event is due; null if none will be. */
  readonly parkedWaitMs: number | null;
  readonly isLeasedHere: boolean;
  /** Until another instance's lease ends. */
  readonly leaseWaitMs: number;
}

/** How one batch of a consumer ended. `blocked`: another instance has it, or it may not run now. */
export type BatchResult =
  | { readonly result: 'moved'; readonly position: number; readonly head: number }
  | { readonly result: 'blocked' }
  | { readonly result: 'failed'; readonly error: unknown };

export const NO_FAILURE = { attempts: 0, retryAt: null, failedPosition: null, error: null };

/** An event that a durable consumer has set aside. Only the first of each key has a `retryAt`. */
@Entity('parked_events')
export class ParkedEventRow {
  @PrimaryColumn('text', { name: 'consumer' }) consumer!: string;
  @PrimaryColumn('bigint', { name: 'position', transformer: POSITION }) position!: number;
  @Column('text', { name: 'ordering_key' }) orderingKey!: string;
  @Column('integer', { name: 'attempts' }) attempts!: number;
  @Column('timestamptz', { name: 'retry_at', nullable: true }) retryAt!: Date | null;
  @Column('text', { name: 'error', nullable: true }) error!: string | null;
}

export function checkConsumerName(name: string): void {
  if (!/^[A-Za-z][\w.-]{0,99}$/.test(name)) {
    throw new Error(
      `The consumer name "${name}" must start with a letter and hold up to 100 letters, digits and ". - _".`,
    );
  }
}
