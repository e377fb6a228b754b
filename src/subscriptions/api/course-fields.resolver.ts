import { QueryBus } from '@nestjs/cqrs';
import { Args, Parent, ResolveField, Resolver } from '@nestjs/graphql';
import { CourseType } from '../../courses/graphql.js';
import { Loaders, PageArgs, WithLoaders } from '../../platform/graphql/index.js';
import { ListWaitlistsOfCourses } from '../places/list-waitlists-of-courses.query.js';
import { ListSubscriptionsOfCourses } from '../roster/list-subscriptions-of-courses.query.js';
import { GetSeatsOfCourses } from '../seats/get-seats-of-courses.query.js';
import { CourseSubscriptionPage, Seats, WaitlistPlacePage } from './subscriptions.types.js';

/** What Subscriptions knows of a course. A field that the caller may not see is null, with an error. */
@Resolver(() => CourseType)
export class CourseFieldsResolver {
  constructor(private readonly queries: QueryBus) {}

  @ResolveField(() => Seats)
  seats(
    @Parent() { courseId }: CourseType,
    @WithLoaders() loaders: Loaders,
  ): Promise<Seats | null> {
    return loaders.load('seats', courseId, (ids) =>
      this.queries.execute(new GetSeatsOfCourses(ids)),
    );
  }

  @ResolveField(() => CourseSubscriptionPage, { nullable: true, description: 'For registrars.' })
  subscriptions(
    @Parent() { courseId }: CourseType,
    @Args() page: PageArgs,
    @WithLoaders() loaders: Loaders,
  ): Promise<CourseSubscriptionPage> {
    return loaders.load(
      'roster',
      courseId,
      (ids) => this.queries.execute(new ListSubscriptionsOfCourses(ids, page)),
      page,
    );
  }

  @ResolveField(() => WaitlistPlacePage, {
    nullable: true,
    description: 'In line order. For registrars.',
  })
  waitlist(
    @Parent() { courseId }: CourseType,
    @Args() page: PageArgs,
    @WithLoaders() loaders: Loaders,
  ): Promise<WaitlistPlacePage> {
    return loaders.load(
      'line',
      courseId,
      (ids) => this.queries.execute(new ListWaitlistsOfCourses(ids, page)),
      page,
    );
  }
}
