import { Column, Entity, Index, PrimaryColumn } from 'typeorm';

@Entity('waitlist_places')
@Index(['courseId', 'joinedAt'])
export class WaitlistPlace {
  @PrimaryColumn('text', { name: 'student_id', collation: 'C' }) studentId!: string;
  @PrimaryColumn('text', { name: 'course_id', collation: 'C' }) courseId!: string;
  /** The position in the log at which the student joined, which orders the line. */
  @Column('bigint', { name: 'joined_at' }) joinedAt!: string;
  /** Null until a seat is offered. */
  @Column('timestamptz', { name: 'expires_at', nullable: true }) expiresAt!: Date | null;
}
