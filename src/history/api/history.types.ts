import { ArgsType, Field, ID, Int, ObjectType } from '@nestjs/graphql';
import { Allow } from 'class-validator';
import { GraphQLScalarType } from 'graphql';
import { PageArgs, PageOf, Position } from '../../platform/graphql/index.js';
import type { EnrolmentDayView } from '../enrolment/enrolment-day.view.js';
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
  @Field({ description: 'An ISO 8601 date, in UTC.' }) day!: string;
  @Field(() => Int) subscribed!: number;
  @Field(() => Int) unsubscribed!: number;
  @Field(() => Int, { description: 'At the end of the day.' }) enrolled!: number;
}

@ObjectType()
export class EnrolmentDayPage extends PageOf(EnrolmentDayType) {}
