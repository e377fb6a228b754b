import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { RebuildResult, Verification } from '../../consumers/rebuilds/rebuilds.js';

export type ReplayKind = 'rebuild' | 'verify';
export type ReplayStatus = 'running' | 'succeeded' | 'failed' | 'interrupted';

export interface ReplayReport {
  readonly position: number;
  readonly head: number;
  /** Positions a second, not counting what an earlier run had done. */
  readonly perSecond: number | null;
  readonly secondsLeft: number | null;
  readonly result: RebuildResult | Verification | null;
  readonly error: string | null;
}

export interface Replay extends ReplayReport {
  readonly status: ReplayStatus;
  readonly startedAt: Date;
  readonly updatedAt: Date;
}

/** The latest rebuild or verification of a projector, kept where every instance can see it. */
@Entity('replays')
export class ReplayRow {
  @PrimaryColumn('text', { name: 'projector' }) projector!: string;
  @PrimaryColumn('text', { name: 'kind' }) kind!: ReplayKind;
  /** Of the run that may write this row. */
  @Column('uuid', { name: 'token' }) token!: string;
  @Column('text', { name: 'status' }) status!: ReplayStatus;
  @Column('timestamptz', { name: 'started_at' }) startedAt!: Date;
  @Column('timestamptz', { name: 'updated_at' }) updatedAt!: Date;
  @Column('json', { name: 'report' }) report!: ReplayReport;
}
