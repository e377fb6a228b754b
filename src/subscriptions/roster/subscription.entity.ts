import { Entity, Index, PrimaryColumn } from 'typeorm';

@Entity('subscriptions')
@Index(['studentId', 'courseId'])
export class Subscription {
  @PrimaryColumn('text', { name: 'course_id', collation: 'C' }) courseId!: string;
  @PrimaryColumn('text', { name: 'student_id', collation: 'C' }) studentId!: string;
}
