import { QueryBus } from '@nestjs/cqrs';
import { Args, Parent, ResolveField, Resolver } from '@nestjs/graphql';
import { Loaders, PageArgs, WithLoaders } from '../../platform/graphql/index.js';
import { StudentType } from '../../students/graphql.js';
import { ListWaitlistsOfStudents } from '../places/list-waitlists-of-students.query.js';
import { ListSubscriptionsOfStudents } from '../roster/list-subscriptions-of-students.query.js';
import { CourseSubscriptionPage, WaitlistPlacePage } from './subscriptions.types.js';

/** What Subscriptions knows of a student. */
@Resolver(() => StudentType)
export class StudentFieldsResolver {
  constructor(private readonly queries: QueryBus) {}

  @ResolveField(() => CourseSubscriptionPage)
  subscriptions(
    @Parent() { studentId }: StudentType,
    @Args() page: PageArgs,
    @WithLoaders() loaders: Loaders,
  ): Promise<CourseSubscriptionPage> {
    return loaders.load(
      'timetable',
      studentId,
      (ids) => this.queries.execute(new ListSubscriptionsOfStudents(ids, page)),
      page,
    );
  }

  @ResolveField(() => WaitlistPlacePage)
  waitlist(
    @Parent() { studentId }: StudentType,
    @Args() page: PageArgs,
    @WithLoaders() loaders: Loaders,
  ): Promise<WaitlistPlacePage> {
    return loaders.load(
      'places',
      studentId,
      (ids) => this.queries.execute(new ListWaitlistsOfStudents(ids, page)),
      page,
    );
  }
}
