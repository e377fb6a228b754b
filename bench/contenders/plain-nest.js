// The service that one would write without event sourcing: Express, ValidationPipe and TypeORM, on
// the tables of read-model.js. Node runs this file as it is, so decorators are applied by calls.
import 'reflect-metadata';
import {
  Body,
  ConflictException,
  Controller,
  Inject,
  Module,
  NotFoundException,
  Param,
  Post,
  ValidationPipe,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { IsString, Length } from 'class-validator';
import { DataSource } from 'typeorm';
import { COURSE_LIMIT } from '../harness/workload.js';

class SubscribeBody {}
Reflect.decorate([IsString(), Length(1, 128)], SubscribeBody.prototype, 'studentId');

class SubscriptionsController {
  constructor(dataSource) {
    this.dataSource = dataSource;
  }

  // The count is kept in the student's row, whose lock makes the limit hold in a race. The course's
  // row, the busiest, is locked last.
  subscribe(courseId, { studentId }) {
    return this.dataSource.transaction(async (manager) => {
      const [[student]] = await manager.query(
        'UPDATE students SET courses = courses + 1 WHERE id = $1 RETURNING courses',
        [studentId],
      );
      if (!student) throw new NotFoundException({ code: 'student_not_found' });
      const [subscription] = await manager.query(
        `INSERT INTO subscriptions (student_id, course_id) VALUES ($1, $2)
         ON CONFLICT DO NOTHING RETURNING subscribed_at`,
        [studentId, courseId],
      );
      if (!subscription) throw new ConflictException({ code: 'already_subscribed' });
      if (student.courses > COURSE_LIMIT) {
        throw new ConflictException({ code: 'student_course_limit' });
      }
      const [[course]] = await manager.query(
        'UPDATE courses SET taken = taken + 1 WHERE id = $1 RETURNING taken > capacity AS overbooked',
        [courseId],
      );
      if (!course) throw new NotFoundException({ code: 'course_not_found' });
      if (course.overbooked) throw new ConflictException({ code: 'course_full' });
      return { subscribedAt: subscription.subscribed_at };
    });
  }
}
const route = [SubscriptionsController.prototype, 'subscribe'];
Reflect.defineMetadata('design:paramtypes', [String, SubscribeBody], ...route);
Param('courseId')(...route, 0);
Body()(...route, 1);
Post(':courseId/subscriptions')(...route, Object.getOwnPropertyDescriptor(...route));
Inject(DataSource)(SubscriptionsController, undefined, 0);
Controller('courses')(SubscriptionsController);

class AppModule {}
Module({
  imports: [
    TypeOrmModule.forRoot({ type: 'postgres', url: process.env.DATABASE_URL, poolSize: 10 }),
  ],
  controllers: [SubscriptionsController],
})(AppModule);

const app = await NestFactory.create(AppModule, { logger: ['warn', 'error'] });
app.useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true }));
await app.listen(0, '127.0.0.1');
console.log(JSON.stringify({ url: await app.getUrl() }));
