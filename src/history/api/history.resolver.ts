import { QueryBus } from '@nestjs/cqrs';
import { Args, Query, Resolver } from '@nestjs/graphql';
import { ListTermEnrolments } from '../enrolment/enrolments.queries.js';
import { ListDailyEnrolment } from '../enrolment/list-daily-enrolment.query.js';
import { ListCourseHistory } from '../timeline/list-course-history.query.js';
import { ListStudentHistory } from '../timeline/list-student-history.query.js';
import {
  CoursePageArgs,
  EnrolmentArgs,
  EnrolmentDayPage,
  EnrolmentPage,
  HistoryEntryPage,
  StudentPageArgs,
} from './history.types.js';

/** These are root fields because each is a read of its own: under a list, there would be one per item. */
@Resolver()
export class HistoryResolver {
  constructor(private readonly queries: QueryBus) {}

  @Query(() => HistoryEntryPage)
  studentHistory(@Args() args: StudentPageArgs): Promise<HistoryEntryPage> {
    return this.queries.execute(new ListStudentHistory(args.studentId, args));
  }

  @Query(() => HistoryEntryPage)
  courseHistory(@Args() args: CoursePageArgs): Promise<HistoryEntryPage> {
    return this.queries.execute(new ListCourseHistory(args.courseId, args));
  }

  @Query(() => EnrolmentDayPage)
  dailyEnrolment(@Args() args: CoursePageArgs): Promise<EnrolmentDayPage> {
    return this.queries.execute(new ListDailyEnrolment(args.courseId, args));
  }

  @Query(() => EnrolmentPage, { description: 'Who had had a seat in a term by `asOf`.' })
  termEnrolments(@Args() { termId, asOf, limit, after }: EnrolmentArgs): Promise<EnrolmentPage> {
    return this.queries.execute(
      new ListTermEnrolments(termId, { limit, after, asOf: asOf ?? undefined }),
    );
  }
}
