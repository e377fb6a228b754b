import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CourseSubscriptionsController } from './api/course-subscriptions.controller.js';
import { StudentSubscriptionsController } from './api/student-subscriptions.controller.js';
import { ListCourseSubscriptionsHandler } from './roster/list-course-subscriptions.handler.js';
import { ListStudentSubscriptionsHandler } from './roster/list-student-subscriptions.handler.js';
import { Subscription } from './roster/subscription.entity.js';
import { SubscriptionsProjector } from './roster/subscriptions.projector.js';
import { CourseSeats } from './seats/course-seats.entity.js';
import { CourseSeatsProjector } from './seats/course-seats.projector.js';
import { GetCourseSeatsHandler } from './seats/get-course-seats.handler.js';
import { OverCapacityWarning } from './seats/over-capacity-warning.handler.js';
import { SubscribeStudentHandler } from './subscribe-student/subscribe-student.handler.js';
import { SwapCourseHandler } from './swap-course/swap-course.handler.js';
import { UnsubscribeStudentHandler } from './unsubscribe-student/unsubscribe-student.handler.js';
import { ListCourseWaitlistHandler } from './places/list-course-waitlist.handler.js';
import { ListStudentWaitlistHandler } from './places/list-student-waitlist.handler.js';
import { WaitlistsProjector } from './places/waitlists.projector.js';
import { JoinWaitlistHandler } from './waitlist/join-waitlist.handler.js';
import { LeaveWaitlistHandler } from './waitlist/leave-waitlist.handler.js';
import { WaitlistsController } from './api/waitlists.controller.js';
import { WaitlistPlace } from './places/waitlist-place.entity.js';
import { ExpireOfferHandler } from './offers/expire-offer.handler.js';
import { OfferSeatsHandler } from './offers/offer-seats.handler.js';
import { SeatOffersSaga } from './offers/seat-offers.saga.js';
import { ReleasePlaceHandler } from './releases/release-place.handler.js';
import { ReleasesSaga } from './releases/releases.saga.js';
import { GetSeatsOfCoursesHandler } from './seats/get-seats-of-courses.handler.js';
import { ListSubscriptionsOfCoursesHandler } from './roster/list-subscriptions-of-courses.handler.js';
import { ListSubscriptionsOfStudentsHandler } from './roster/list-subscriptions-of-students.handler.js';
import { ListWaitlistsOfCoursesHandler } from './places/list-waitlists-of-courses.handler.js';
import { ListWaitlistsOfStudentsHandler } from './places/list-waitlists-of-students.handler.js';
import { WaitlistPages } from './places/waitlist-pages.js';
import { Course } from '../courses/index.js';
import { SetAllowanceHandler } from './allowances/set-allowance.js';
import {
  GetStudentTermHandler,
  ListStudentTermsHandler,
  StudentTerms,
} from './allowances/student-terms.js';
import { CourseChangesController } from './api/course-changes.controller.js';
import { OpeningDayController } from './api/opening-day.controller.js';
import { StudentTermsController } from './api/student-terms.controller.js';
import { GetOpeningDayHandler } from './opening-day/get-opening-day.js';
import { RefusalCounts } from './opening-day/refusal-counts.js';
import { RegistrationMetrics } from './opening-day/registration-metrics.handler.js';
import { RegisterCoursesHandler } from './registration/register-courses.js';
import { ListClashesHandler } from './roster/list-clashes.js';
import { Teaching } from './roster/teaching.js';

@Module({
  imports: [TypeOrmModule.forFeature([Subscription, CourseSeats, WaitlistPlace, Course])],
  controllers: [
    CourseSubscriptionsController,
    StudentSubscriptionsController,
    WaitlistsController,
    CourseChangesController,
    StudentTermsController,
    OpeningDayController,
  ],
  providers: [
    WaitlistPages,
    ListWaitlistsOfStudentsHandler,
    ListWaitlistsOfCoursesHandler,
    ListSubscriptionsOfStudentsHandler,
    ListSubscriptionsOfCoursesHandler,
    GetSeatsOfCoursesHandler,
    ListCourseSubscriptionsHandler,
    ListStudentSubscriptionsHandler,
    SubscriptionsProjector,
    CourseSeatsProjector,
    GetCourseSeatsHandler,
    OverCapacityWarning,
    SubscribeStudentHandler,
    SwapCourseHandler,
    UnsubscribeStudentHandler,
    ListCourseWaitlistHandler,
    ListStudentWaitlistHandler,
    WaitlistsProjector,
    JoinWaitlistHandler,
    LeaveWaitlistHandler,
    ExpireOfferHandler,
    OfferSeatsHandler,
    SeatOffersSaga,
    ReleasePlaceHandler,
    ReleasesSaga,
    RegisterCoursesHandler,
    SetAllowanceHandler,
    StudentTerms,
    GetStudentTermHandler,
    ListStudentTermsHandler,
    ListClashesHandler,
    Teaching,
    GetOpeningDayHandler,
    RefusalCounts,
    RegistrationMetrics,
  ],
  exports: [Teaching],
})
export class SubscriptionsModule {}
