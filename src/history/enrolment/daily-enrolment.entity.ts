import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Keeps no running total, so an event that is dated back changes one row alone. */
@Entity('daily_enrolment')
export class DailyEnrolment {
  @PrimaryColumn('text', { name: 'course_id', collation: 'C' }) courseId!: string;
  /** In UTC, as `2026-09-01`. */
  @PrimaryColumn('text', { collation: 'C' }) day!: string;
  @Column('integer') subscribed!: number;
  @Column('integer') unsubscribed!: number;
}
