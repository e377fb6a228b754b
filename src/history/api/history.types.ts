import { ArgsType, Field, ID, Int, ObjectType } from '@nestjs/graphql';
import { Allow } from 'class-validator';
import { GraphQLScalarType } from 'graphql';
import { enumOf, PageArgs, PageOf, Position } from '../../platform/graphql/index.js';
import type { EnrolmentDayView } from '../enrolment/enrolment-day.view.js';
import { ENROLMENT_STATUSES, type EnrolmentView } from '../enrolment/enrolment-log.js';
import type { HistoryEntryView } from '../timeline/history-entry.view.js';

@ArgsType()
export class StudentPageArgs extends PageArgs {
  @Field(() => ID) @Allow() studentId!: string;
}

@ArgsType()
export class CoursePageArgs extends PageArgs {
  @Field(() => ID) @Allow() courseId!: string;
}

const EventData = new GraphQLScalarType({
  name: 'EventData',
  description: "An event's fields, as a JSON object.",
});

@ObjectType('HistoryEntry')
class HistoryEntryType implements HistoryEntryView {
  @Field(() => Position) position!: number;
  @Field() type!: string;
  @Field({ description: 'When it happened or, failing that, was recorded.' }) occurredAt!: Date;
  @Field() recordedAt!: Date;
  @Field(() => String, { nullable: true }) actor!: string | null;
  @Field(() => EventData) data!: Record<string, unknown>;
}

@ObjectType()
export class HistoryEntryPage extends PageOf(HistoryEntryType) {}

@ObjectType('EnrolmentDay')
class EnrolmentDayType implements EnrolmentDayView {
  @Field({ description: "An ISO 8601 date, in the term's zone or else in UTC." }) day!: string;
  @Field(() => Int) subscribed!: number;
  @Field(() => Int) unsubscribed!: number;
  @Field(() => Int, { description: 'At the end of the day.' }) enrolled!: number;
}

@ObjectType()
export class EnrolmentDayPage extends PageOf(EnrolmentDayType) {}

/** The arguments of `termEnrolments`. */
@ArgsType()
export class EnrolmentArgs extends PageArgs {
  @Field(() => ID) @Allow() termId!: string;

  @Field(() => String, { nullable: true, description: "A time, or a date in the term's zone." })
  @Allow()
  asOf?: string | null;
}

const EnrolmentStatus = enumOf('EnrolmentStatus', ENROLMENT_STATUSES);

@ObjectType('Enrolment')
class EnrolmentType implements EnrolmentView {
  @Field(() => ID) studentId!: string;
  @Field(() => ID) courseId!: string;
  @Field(() => EnrolmentStatus) status!: EnrolmentView['status'];
}

/** A page of a term's enrolments. */
@ObjectType()
export class EnrolmentPage extends PageOf(EnrolmentType) {}
