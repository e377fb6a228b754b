import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { JsonObject, Metadata } from '../events/event-record.js';
import type { SealedWhole } from '../store/keys/sealed.js';
import { POSITION } from '../store/schema/store-entities.js';
import type { EncodedReply } from './command-codec.js';

/** `scheduled` waits or runs, `failed` has used up its attempts, `refused` ended in a `DomainError`. */
export type ScheduledStatus = 'scheduled' | 'failed' | 'refused';

/** The `code` of a command that is still `scheduled`, but only so that its `onExhausted` runs. */
export const EXHAUSTED = 'attempts_exhausted';

/** Who caused a stored command, and why. */
export interface Origin {
  readonly tenant?: string;
  readonly actor?: string;
  readonly correlationId: string;
  readonly causationId: string;
}

/** The context in which a stored command runs. */
export interface StoredContext extends Origin {
  readonly metadata?: Metadata;
  readonly occurredAt?: string;
  readonly traceparent?: string;
  /** It was given a time, so it starts a trace of its own. */
  readonly timed?: boolean;
}

/** A command that has succeeded has no row. */
@Entity('stored_commands')
export class StoredCommandRow {
  @PrimaryColumn('uuid', { name: 'id' }) id!: string;
  @Column('bigint', { name: 'sequence', transformer: POSITION }) sequence!: number;
  @Column('text', { name: 'key', nullable: true }) key!: string | null;
  @Column('text', { name: 'name' }) name!: string;
  @Column('integer', { name: 'version' }) version!: number;
  @Column('json', { name: 'payload' }) payload!: JsonObject;
  @Column('json', { name: 'context' }) context!: StoredContext;
  @Column('text', { name: 'status' }) status!: ScheduledStatus;
  /** By the injected clock, as is `endedAt`. */
  @Column('timestamptz', { name: 'due_at' }) dueAt!: Date;
  @Column('timestamptz', { name: 'ended_at', nullable: true }) endedAt!: Date | null;
  /** The end of its lease or of its pause before a retry, by the database's clock. */
  @Column('timestamptz', { name: 'held_until', nullable: true }) heldUntil!: Date | null;
  @Column('uuid', { name: 'lease_token', nullable: true }) leaseToken!: string | null;
  /** An outside queue has been told of it, and no worker has taken it yet. */
  @Column('boolean', { name: 'offered' }) offered!: boolean;
  /** Set in the transaction of the command's write: from then on it has taken effect. */
  @Column('json', { name: 'reply', nullable: true }) reply!: EncodedReply | SealedWhole | null;
  @Column('integer', { name: 'attempts' }) attempts!: number;
  @Column('text', { name: 'code', nullable: true }) code!: string | null;
  @Column('text', { name: 'error', nullable: true }) error!: string | null;
}
