import { Column, Entity, PrimaryColumn } from 'typeorm';

export type CourseStatus = 'open';

@Entity('courses')
export class Course {
  @PrimaryColumn('text', { name: 'course_id', collation: 'C' }) courseId!: string;
  @Column('text') name!: string;
  @Column('text', { name: 'search_name' }) searchName!: string;
  @Column('integer') capacity!: number;
  @Column('text', { nullable: true }) term!: string | null;
  @Column('text') status!: CourseStatus;
}
