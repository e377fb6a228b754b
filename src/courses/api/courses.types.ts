import { Field, ID, Int, ObjectType } from '@nestjs/graphql';
import { enumOf, PageOf, WriteResult } from '../../platform/graphql/index.js';
import type { CourseView } from '../catalogue/course.view.js';
import { COURSE_STATUSES, type CourseStatus } from '../enrolment/enrolment.js';

const StatusEnum = enumOf('CourseStatus', COURSE_STATUSES);

@ObjectType('Course')
export class CourseType implements CourseView {
  @Field(() => ID) courseId!: string;
  @Field() name!: string;
  @Field(() => Int) capacity!: number;
  @Field(() => String, { nullable: true }) term!: string | null;
  @Field(() => String, { nullable: true, description: 'ISO 8601.' }) opensAt!: string | null;
  @Field(() => String, { nullable: true, description: 'ISO 8601.' }) closesAt!: string | null;
  @Field(() => StatusEnum) status!: CourseStatus;
}

@ObjectType()
export class CoursePage extends PageOf(CourseType) {}

@ObjectType()
export class DefineCourseResult extends WriteResult {
  @Field(() => ID) courseId!: string;
}
