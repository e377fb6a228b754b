import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { Mutation, Resolver, Subscription } from '@nestjs/graphql';
import { Id, Optional, WriteResult } from '../../platform/graphql/index.js';
import type { WaivableRule } from '../events.js';
import { GetCourseSeats } from '../seats/get-course-seats.query.js';
import { LiveSeats } from '../seats/live-seats.js';
import { subscription } from '../subscribe-student/subscribe-student.command.js';
import { SwapCourse } from '../swap-course/swap-course.command.js';
import { UnsubscribeStudent } from '../unsubscribe-student/unsubscribe-student.command.js';
import { Seats } from './subscriptions.types.js';
import { WaivableRuleEnum } from './terms.types.js';

@Resolver()
export class SubscriptionsResolver {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
    private readonly liveSeats: LiveSeats,
  ) {}

  @Mutation(() => WriteResult, { description: 'This also accepts an offer.' })
  subscribeStudent(
    @Id('studentId') studentId: string,
    @Id('courseId') courseId: string,
    @Optional('waive', [WaivableRuleEnum]) waive?: WaivableRule[] | null,
    @Optional('reason') reason?: string | null,
  ): Promise<WriteResult> {
    return this.commands.execute(subscription(studentId, courseId, { waive, reason }));
  }

  @Mutation(() => WriteResult)
  unsubscribeStudent(
    @Id('studentId') studentId: string,
    @Id('courseId') courseId: string,
  ): Promise<WriteResult> {
    return this.commands.execute(new UnsubscribeStudent(studentId, courseId));
  }

  @Mutation(() => WriteResult, { description: 'Both halves happen, or neither.' })
  swapCourse(
    @Id('studentId') studentId: string,
    @Id('fromCourseId') fromCourseId: string,
    @Id('toCourseId') toCourseId: string,
  ): Promise<WriteResult> {
    return this.commands.execute(new SwapCourse(studentId, fromCourseId, toCourseId));
  }

  @Subscription(() => Seats, {
    description: "A course's seats: now, and after each change. A burst may arrive as one message.",
    resolve: (seats: Seats) => seats,
  })
  async courseSeats(@Id('courseId') courseId: string): Promise<AsyncIterable<Seats>> {
    // The bus refuses a caller who may not see them, and a course that does not exist.
    await this.queries.execute(new GetCourseSeats(courseId));
    return this.liveSeats.watch(courseId);
  }
}
