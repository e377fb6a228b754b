import { Column, Entity, PrimaryColumn, type ValueTransformer } from 'typeorm';
import type { JsonObject, JsonValue, Metadata } from '../../events/event-record.js';

/** Positions are safe integers, but the driver hands a bigint over as text. */
export const POSITION: ValueTransformer = {
  to: (value: unknown) => value,
  from: (value: string | string[] | null) =>
    Array.isArray(value) ? value.map(Number) : value === null ? null : Number(value),
};

@Entity('events')
export class EventRow {
  @PrimaryColumn('bigint', { name: 'position', transformer: POSITION }) position!: number;
  @Column('uuid', { name: 'id' }) id!: string;
  @Column('timestamptz', { name: 'recorded_at' }) recordedAt!: Date;
  @Column('timestamptz', { name: 'occurred_at', nullable: true }) occurredAt!: Date | null;
  @Column('integer', { name: 'version' }) version!: number;
  @Column('text', { name: 'type' }) type!: string;
  @Column('text', { name: 'tags', array: true }) tags!: string[];
  @Column('json', { name: 'data' }) data!: JsonObject;
  @Column('jsonb', { name: 'metadata' }) metadata!: Metadata;
}

@Entity('event_tags')
export class EventTagRow {
  @PrimaryColumn('text', { name: 'tag' }) tag!: string;
  @PrimaryColumn('text', { name: 'type' }) type!: string;
  @PrimaryColumn('bigint', { name: 'position', transformer: POSITION }) position!: number;
}

@Entity('store')
export class StoreRow {
  @PrimaryColumn('boolean', { name: 'only_row' }) onlyRow!: boolean;
  /** Raised by whatever makes cached knowledge of the log untrue. */
  @Column('integer', { name: 'epoch' }) epoch!: number;
}

@Entity('idempotency_keys')
export class IdempotencyKeyRow {
  @PrimaryColumn('text', { name: 'caller' }) caller!: string;
  @PrimaryColumn('text', { name: 'key' }) key!: string;
  @Column('text', { name: 'request_hash' }) requestHash!: string;
  @Column('json', { name: 'reply' }) reply!: JsonValue;
  @Column('timestamptz', { name: 'stored_at' }) storedAt!: Date;
}

@Entity('lanes')
export class LaneRow {
  @PrimaryColumn('text', { name: 'name' }) name!: string;
  @Column('integer', { name: 'cursor' }) cursor!: number;
  @Column('boolean', { name: 'finished' }) finished!: boolean;
}

@Entity('lane_refusals')
export class LaneRefusalRow {
  @PrimaryColumn('text', { name: 'lane' }) lane!: string;
  @PrimaryColumn('integer', { name: 'sequence' }) sequence!: number;
  @Column('integer', { name: 'line', nullable: true }) line!: number | null;
  @Column('text', { name: 'code' }) code!: string;
  @Column('text', { name: 'message' }) message!: string;
}

@Entity('snapshots')
export class SnapshotRow {
  @PrimaryColumn('text', { name: 'name' }) name!: string;
  /** A hash of the model's query. */
  @PrimaryColumn('text', { name: 'key' }) key!: string;
  @Column('integer', { name: 'epoch' }) epoch!: number;
  @Column('bigint', { name: 'position', transformer: POSITION }) position!: number;
  @Column('bigint', { name: 'events', transformer: POSITION }) events!: number;
  @Column('text', { name: 'state' }) state!: string;
  /** Covers the other columns, the declared version and the blank model's fields. */
  @Column('text', { name: 'checksum' }) checksum!: string;
}

@Entity('late_tags')
export class LateTagRow {
  /** The declared name of the event type. */
  @PrimaryColumn('text', { name: 'type' }) type!: string;
  /** The tag's name. */
  @PrimaryColumn('text', { name: 'tag' }) tag!: string;
  /** Every event of the type up to here is indexed under the tag. */
  @Column('bigint', { name: 'position', transformer: POSITION }) position!: number;
  /** Whether indexing has reached the head once. */
  @Column('boolean', { name: 'complete' }) complete!: boolean;
}

export const STORE_ENTITIES = [
  EventRow,
  EventTagRow,
  StoreRow,
  IdempotencyKeyRow,
  LaneRow,
  LaneRefusalRow,
  SnapshotRow,
  LateTagRow,
];
