import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('course_seats')
export class CourseSeats {
  @PrimaryColumn('text', { name: 'course_id', collation: 'C' }) courseId!: string;
  @Column('integer') capacity!: number;
  @Column('integer') taken!: number;
  @Column('integer') offered!: number;
  @Column('integer') waiting!: number;
}
