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

@Module({
  imports: [TypeOrmModule.forFeature([Subscription, CourseSeats])],
  controllers: [CourseSubscriptionsController, StudentSubscriptionsController],
  providers: [
    ListCourseSubscriptionsHandler,
    ListStudentSubscriptionsHandler,
    SubscriptionsProjector,
    CourseSeatsProjector,
    GetCourseSeatsHandler,
    OverCapacityWarning,
    SubscribeStudentHandler,
    SwapCourseHandler,
    UnsubscribeStudentHandler,
  ],
})
export class SubscriptionsModule {}
