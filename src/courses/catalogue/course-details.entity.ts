import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { CourseDetails } from '../details.js';
import type { Meeting } from '../meetings.js';

/** Only a course that was changed, or defined with details, has a row. */
@Entity('course_details')
export class CourseDetailsRow implements CourseDetails {
  @PrimaryColumn('text', { name: 'course_id', collation: 'C' }) courseId!: string;
  @Column('double precision', { nullable: true }) credits!: number | null;
  @Column('jsonb') meetings!: readonly Meeting[];
  @Column('text', { name: 'section_of', nullable: true }) sectionOf!: string | null;
  @Column('text', { nullable: true }) requires!: string | null;
  @Column('jsonb') instructors!: readonly string[];
  @Column('integer', { name: 'waitlist_limit', nullable: true }) waitlistLimit!: number | null;
}
