import { ApiProperty } from '@nestjs/swagger';
import { CAPACITY, ID, NAME, TERM, TIME } from '../../fields/index.js';
import { COURSE_STATUSES, type CourseStatus, statusAt } from '../enrolment/enrolment.js';
import type { Course } from './course.entity.js';

export class CourseView {
  @ApiProperty(ID) courseId!: string;
  @ApiProperty(NAME) name!: string;
  @ApiProperty(CAPACITY) capacity!: number;
  @ApiProperty({ ...TERM, nullable: true }) term!: string | null;
  @ApiProperty({ ...TIME, nullable: true }) opensAt!: string | null;
  @ApiProperty({ ...TIME, nullable: true }) closesAt!: string | null;

  @ApiProperty({
    type: 'string',
    enum: COURSE_STATUSES,
    description: 'Only an `open` course takes students.',
  })
  status!: CourseStatus;
}

export function viewOf(course: Course, now: Date): CourseView {
  const { courseId, name, capacity, term, opensAt, closesAt } = course;
  return { courseId, name, capacity, term, opensAt, closesAt, status: statusAt(course, now) };
}
