import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EnrolmentsController } from './api/enrolments.controller.js';
import { HistoryController } from './api/history.controller.js';
import { DailyEnrolment } from './enrolment/daily-enrolment.entity.js';
import { DailyEnrolmentProjector } from './enrolment/daily-enrolment.projector.js';
import { EnrolmentLog } from './enrolment/enrolment-log.js';
import {
  ExportTermEnrolmentsHandler,
  GetPastRosterHandler,
  ListTermEnrolmentsHandler,
} from './enrolment/enrolments.handlers.js';
import { ListDailyEnrolmentHandler } from './enrolment/list-daily-enrolment.handler.js';
import { ListCourseHistoryHandler } from './timeline/list-course-history.handler.js';
import { ListStudentHistoryHandler } from './timeline/list-student-history.handler.js';
import { Timeline } from './timeline/timeline.js';

@Module({
  imports: [TypeOrmModule.forFeature([DailyEnrolment])],
  controllers: [EnrolmentsController, HistoryController],
  providers: [
    DailyEnrolmentProjector,
    EnrolmentLog,
    ExportTermEnrolmentsHandler,
    GetPastRosterHandler,
    ListTermEnrolmentsHandler,
    ListDailyEnrolmentHandler,
    ListCourseHistoryHandler,
    ListStudentHistoryHandler,
    Timeline,
  ],
})
export class HistoryModule {}
