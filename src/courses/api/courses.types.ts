import { ArgsType, Field, Float, ID, InputType, Int, ObjectType } from '@nestjs/graphql';
import { Allow } from 'class-validator';
import { enumOf, PageArgs, PageOf, WriteResult } from '../../platform/graphql/index.js';
import type { CourseView } from '../catalogue/course.view.js';
import type { WantedFields } from '../details.js';
import { COURSE_STATUSES, type CourseStatus } from '../enrolment/enrolment.js';
import { type Meeting, type Weekday, WEEKDAYS } from '../meetings.js';

const StatusEnum = enumOf('CourseStatus', COURSE_STATUSES);
const WeekdayEnum = enumOf('Weekday', WEEKDAYS);
const nullable = true;

@ObjectType('Meeting', { description: "A weekly slot, on the term's own clock." })
@InputType('MeetingInput')
class MeetingType implements Meeting {
  @Field(() => [WeekdayEnum]) days!: readonly Weekday[];
  @Field({ description: 'Such as `09:00`.' }) start!: string;
  @Field() end!: string;
}

/** The command that these go into checks them. */
@ArgsType()
export class CourseFieldsArgs implements WantedFields {
  @Field(() => String, { nullable }) @Allow() opensAt?: string | null;
  @Field(() => String, { nullable }) @Allow() closesAt?: string | null;
  @Field(() => Float, { nullable }) @Allow() credits?: number | null;
  @Field(() => [MeetingType], { nullable }) @Allow() meetings?: Meeting[] | null;
  @Field(() => String, { nullable }) @Allow() sectionOf?: string | null;
  @Field(() => String, { nullable }) @Allow() requires?: string | null;
  @Field(() => [ID], { nullable }) @Allow() instructors?: string[] | null;
  @Field(() => Int, { nullable }) @Allow() waitlistLimit?: number | null;
}

@ArgsType()
export class DefineCourseArgs extends CourseFieldsArgs {
  @Field(() => ID, { nullable }) @Allow() courseId?: string | null;
  @Field() @Allow() name!: string;
  @Field(() => Int) @Allow() capacity!: number;
  @Field(() => String, { nullable }) @Allow() term?: string | null;
}

@ArgsType()
export class TaughtCoursesArgs extends PageArgs {
  @Field(() => ID) @Allow() accountId!: string;
}

@ObjectType('Course')
export class CourseType implements CourseView {
  @Field(() => ID) courseId!: string;
  @Field() name!: string;
  @Field(() => Int) capacity!: number;
  @Field(() => String, { nullable: true }) term!: string | null;
  @Field(() => String, { nullable: true, description: 'ISO 8601.' }) opensAt!: string | null;
  @Field(() => String, { nullable: true, description: 'ISO 8601.' }) closesAt!: string | null;
  @Field(() => StatusEnum) status!: CourseStatus;

  @Field(() => String, { nullable, description: "Its own `opensAt`, or else its term's." })
  effectiveOpensAt!: string | null;

  @Field(() => String, { nullable, description: 'When it closes, given its term.' })
  effectiveClosesAt!: string | null;

  @Field(() => String, { nullable }) timeZone!: string | null;
  @Field(() => Float, { nullable }) credits!: number | null;
  @Field(() => [MeetingType]) meetings!: readonly Meeting[];
  @Field(() => String, { nullable }) sectionOf!: string | null;
  @Field(() => String, { nullable }) requires!: string | null;
  @Field(() => [ID], { description: 'Account ids.' }) instructors!: readonly string[];
  @Field(() => Int, { nullable }) waitlistLimit!: number | null;
  @Field({ description: 'For `ifMatch`.' }) etag!: string;
}

@ObjectType()
export class CoursePage extends PageOf(CourseType) {}

@ObjectType()
export class DefineCourseResult extends WriteResult {
  @Field(() => ID) courseId!: string;
}
