import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('students')
export class Student {
  @PrimaryColumn('text', { name: 'student_id', collation: 'C' }) studentId!: string;
  @Column('text') name!: string;
  @Column('text', { name: 'search_name' }) searchName!: string;
  @Column('text', { nullable: true }) email!: string | null;
}
