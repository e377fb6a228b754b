import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Enrolment } from '../enrolment/enrolment.js';

@Entity('courses')
export class Course {
  @PrimaryColumn('text', { name: 'course_id', collation: 'C' }) courseId!: string;
  @Column('text') name!: string;
  @Column('text', { name: 'search_name' }) searchName!: string;
  @Column('integer') capacity!: number;
  @Column('text', { nullable: true }) term!: string | null;
  @Column('text', { name: 'opens_at', nullable: true }) opensAt!: string | null;
  @Column('text', { name: 'closes_at', nullable: true }) closesAt!: string | null;
  @Column('text', { nullable: true }) ended!: Enrolment['ended'];
}
