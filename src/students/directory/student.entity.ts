import { Column, Entity, PrimaryColumn } from 'typeorm';
import { Personal } from '../../event-sourcing/index.js';
import { searchable } from '../../fields/index.js';
import { ERASED_NAME, THE_STUDENT } from '../personal.js';

export const STUDENT_STATUSES = ['registered', 'withdrawn'] as const;
export type StudentStatus = (typeof STUDENT_STATUSES)[number];

@Entity('students')
@Personal(THE_STUDENT, { name: ERASED_NAME, searchName: searchable(ERASED_NAME), email: null })
export class Student {
  @PrimaryColumn('text', { name: 'student_id', collation: 'C' }) studentId!: string;
  @Column('text') name!: string;
  @Column('text', { name: 'search_name' }) searchName!: string;
  @Column('text', { nullable: true }) email!: string | null;
  @Column('text') status!: StudentStatus;
  /** The id of the event that changed the name or the address last. */
  @Column('text') revision!: string;
}
