import { ArgsType, Field, Float, ID, Int, ObjectType } from '@nestjs/graphql';
import { Allow } from 'class-validator';
import { CourseFieldsArgs, TermType } from '../../courses/graphql.js';
import { enumOf, PageOf, WriteResult } from '../../platform/graphql/index.js';
import type { StudentTermView } from '../allowances/student-term.view.js';
import { WAIVABLE_RULES } from '../events.js';
import type { OpeningDayView, RefusalCountView } from '../opening-day/get-opening-day.js';
import { Seats } from './subscriptions.types.js';

const nullable = true;

export const WaivableRuleEnum = enumOf('WaivableRule', WAIVABLE_RULES);

@ObjectType({ description: 'Where a student stands in a term.' })
export class StudentTerm implements StudentTermView {
  @Field(() => ID) termId!: string;
  @Field(() => ID) studentId!: string;
  @Field(() => String, { nullable, description: 'Their own.' }) opensAt!: string | null;
  @Field(() => Float, { nullable, description: 'Their own.' }) maxCredits!: number | null;
  @Field(() => Float, { description: 'Those that they hold.' }) credits!: number;
  @Field(() => TermType) term!: TermType;
  @Field({ description: 'For `ifMatch`.' }) etag!: string;
}

@ObjectType()
export class StudentTermPage extends PageOf(StudentTerm) {}

@ArgsType()
export class ChangeCourseArgs extends CourseFieldsArgs {
  @Field(() => ID) @Allow() courseId!: string;
  @Field(() => String, { nullable }) @Allow() name?: string | null;
  @Field(() => String, { nullable }) @Allow() ifMatch?: string | null;
}

@ObjectType()
class Clash {
  @Field(() => ID) studentId!: string;
  @Field(() => ID, { description: 'Their other course.' }) courseId!: string;
}

@ObjectType()
export class ChangeCourseResult extends WriteResult {
  @Field(() => [Clash], { nullable, description: 'With `meetings`: who now has a clash.' })
  clashes?: Clash[];
}

@ObjectType()
class RefusalCount implements RefusalCountView {
  @Field() rule!: string;
  @Field(() => Int) count!: number;
}

@ObjectType()
export class OpeningDay implements OpeningDayView {
  @Field(() => Int, { description: 'Seats taken in the last minute.' })
  registrationsPerMinute!: number;

  @Field(() => [RefusalCount], { description: 'By this instance, since it started.' })
  refusals!: RefusalCount[];

  @Field(() => [Seats]) fullestCourses!: Seats[];
  @Field(() => [Seats]) longestLines!: Seats[];
}
