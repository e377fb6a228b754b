import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { HistoryController } from './api/history.controller.js';
import { DailyEnrolment } from './enrolment/daily-enrolment.entity.js';
import { DailyEnrolmentProjector } from './enrolment/daily-enrolment.projector.js';
import { ListDailyEnrolmentHandler } from './enrolment/list-daily-enrolment.handler.js';
import { ListCourseHistoryHandler } from './timeline/list-course-history.handler.js';
import { ListStudentHistoryHandler } from './timeline/list-student-history.handler.js';
import { Timeline } from './timeline/timeline.js';

@Module({
  imports: [TypeOrmModule.forFeature([DailyEnrolment])],
  controllers: [HistoryController],
  providers: [
    DailyEnrolmentProjector,
    ListDailyEnrolmentHandler,
    ListCourseHistoryHandler,
    ListStudentHistoryHandler,
    Timeline,
  ],
})
export class HistoryModule {}
