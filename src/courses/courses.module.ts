import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CoursesController } from './api/courses.controller.js';
import { Course } from './catalogue/course.entity.js';
import { CoursesProjector } from './catalogue/courses.projector.js';
import { GetCourseHandler } from './catalogue/get-course.handler.js';
import { ListCoursesHandler } from './catalogue/list-courses.handler.js';
import { CapacityChangeAudit } from './change-course-capacity/capacity-change-audit.handler.js';
import { ChangeCourseCapacityHandler } from './change-course-capacity/change-course-capacity.handler.js';
import { DefineCourseHandler } from './define-course/define-course.handler.js';
import { ReconcileCourseHandler } from './reconcile-course/reconcile-course.handler.js';
import { RenameCourseHandler } from './rename-course/rename-course.handler.js';
import { CancelCourseHandler } from './cancel-course/cancel-course.handler.js';
import { CloseEnrolmentHandler } from './enrolment/close-enrolment.handler.js';
import { EnrolmentWindowSaga } from './enrolment/enrolment-window.saga.js';
import { OpenEnrolmentHandler } from './enrolment/open-enrolment.handler.js';
import { GetCoursesHandler } from './catalogue/get-courses.handler.js';
import { InstructorsController } from './api/instructors.controller.js';
import { TermsController } from './api/terms.controller.js';
import { CourseDetailsRow } from './catalogue/course-details.entity.js';
import { CourseViews } from './catalogue/course-views.js';
import { ListTaughtCoursesHandler } from './catalogue/list-taught-courses.js';
import { ChangeCourseHandler } from './change-course/change-course.js';
import { TermRow } from './terms/term.entity.js';
import { ChangeTermHandler, DefineTermHandler } from './terms/term.handlers.js';
import { GetTermHandler, ListTermsHandler } from './terms/term.queries.js';
import { TermsProjector } from './terms/terms.projector.js';
import { CourseMetrics } from './course-metrics.handler.js';

@Module({
  imports: [TypeOrmModule.forFeature([Course, CourseDetailsRow, TermRow])],
  controllers: [CoursesController, InstructorsController, TermsController],
  providers: [
    GetCoursesHandler,
    CourseMetrics,
    CoursesProjector,
    GetCourseHandler,
    ListCoursesHandler,
    CapacityChangeAudit,
    ChangeCourseCapacityHandler,
    DefineCourseHandler,
    ReconcileCourseHandler,
    RenameCourseHandler,
    CancelCourseHandler,
    CloseEnrolmentHandler,
    EnrolmentWindowSaga,
    OpenEnrolmentHandler,
    ChangeCourseHandler,
    CourseViews,
    ListTaughtCoursesHandler,
    DefineTermHandler,
    ChangeTermHandler,
    GetTermHandler,
    ListTermsHandler,
    TermsProjector,
  ],
})
export class CoursesModule {}
