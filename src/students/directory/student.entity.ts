import { Column, Entity, PrimaryColumn } from 'typeorm';

export const STUDENT_STATUSES = ['registered', 'withdrawn'] as const;
export type StudentStatus = (typeof STUDENT_STATUSES)[number];

@Entity('students')
export class Student {
  @PrimaryColumn('text', { name: 'student_id', collation: 'C' }) studentId!: string;
  @Column('text') name!: string;
  @Column('text', { name: 'search_name' }) searchName!: string;
  @Column('text', { nullable: true }) email!: string | null;
  @Column('text') status!: StudentStatus;
}
