import { Field, ID, Int, ObjectType } from '@nestjs/graphql';
import { enumOf, PageOf } from '../../platform/graphql/index.js';
import { PLACE_STATUSES, type PlaceStatus } from '../events.js';
import type { WaitlistPlaceView } from '../places/waitlist-place.view.js';
import type { SubscriptionView } from '../roster/subscription.view.js';
import type { SeatsView } from '../seats/seats.view.js';

@ObjectType({ isAbstract: true })
export class StudentAndCourse {
  @Field(() => ID) studentId!: string;
  @Field(() => ID) courseId!: string;
}

// GraphQL keeps the name `Subscription` for its root type.
@ObjectType({ description: 'A student in a course.' })
export class CourseSubscription extends StudentAndCourse implements SubscriptionView {}

@ObjectType()
export class CourseSubscriptionPage extends PageOf(CourseSubscription) {}

@ObjectType()
export class Seats implements SeatsView {
  @Field(() => ID) courseId!: string;
  @Field(() => Int) capacity!: number;

  @Field(() => Int, { description: 'Above the capacity only if that was lowered.' })
  taken!: number;

  @Field(() => Int, { description: 'Seats held for a student who was offered one.' })
  offered!: number;

  @Field(() => Int, { description: 'Students in line for a seat.' })
  waiting!: number;
}

const StatusEnum = enumOf('PlaceStatus', PLACE_STATUSES);

@ObjectType('WaitlistPlace')
export class WaitlistPlaceType extends StudentAndCourse implements WaitlistPlaceView {
  @Field(() => Int, { description: 'From 1. It counts those with an offer too.' })
  place!: number;

  @Field(() => StatusEnum) status!: PlaceStatus;

  @Field(() => String, { nullable: true, description: 'When the offer runs out, in ISO 8601.' })
  expiresAt!: string | null;
}

@ObjectType()
export class WaitlistPlacePage extends PageOf(WaitlistPlaceType) {}
