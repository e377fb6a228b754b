import { ApiProperty } from '@nestjs/swagger';
import { CAPACITY, ID, NAME, TERM } from '../../fields/index.js';
import type { Course, CourseStatus } from './course.entity.js';

export class CourseView {
  @ApiProperty(ID) courseId!: string;
  @ApiProperty(NAME) name!: string;
  @ApiProperty(CAPACITY) capacity!: number;
  @ApiProperty({ ...TERM, nullable: true }) term!: string | null;
  @ApiProperty({ type: 'string', enum: ['open'] }) status!: CourseStatus;
}

export function viewOf({ courseId, name, capacity, term, status }: Course): CourseView {
  return { courseId, name, capacity, term, status };
}
