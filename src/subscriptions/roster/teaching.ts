import { Injectable } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository } from 'typeorm';
import { ListTaughtCourses } from '../../courses/index.js';
import { WaitlistPlace } from '../places/waitlist-place.entity.js';
import { Subscription } from './subscription.entity.js';

/** Which courses and students are an instructor's own, for the access policy. */
@Injectable()
export class Teaching {
  constructor(
    @InjectRepository(Subscription) private readonly seats: Repository<Subscription>,
    @InjectRepository(WaitlistPlace) private readonly places: Repository<WaitlistPlace>,
    private readonly queries: QueryBus,
  ) {}

  async hasCourses(accountId: string, courseIds: readonly string[]): Promise<boolean> {
    const taught = new Set(await this.coursesOf(accountId));
    return courseIds.every((courseId) => taught.has(courseId));
  }

  /** Whether each of them has a seat or a place in line in one of the instructor's courses. */
  async hasStudents(accountId: string, studentIds: readonly string[]): Promise<boolean> {
    const where = { courseId: In(await this.coursesOf(accountId)), studentId: In(studentIds) };
    const rows = [...(await this.seats.findBy(where)), ...(await this.places.findBy(where))];
    const own = new Set(rows.map(({ studentId }) => studentId));
    return studentIds.every((studentId) => own.has(studentId));
  }

  private async coursesOf(accountId: string): Promise<string[]> {
    const courseIds: string[] = [];
    let after: string | undefined;
    do {
      const page = await this.queries.execute(
        new ListTaughtCourses(accountId, { limit: 1000, after }),
      );
      courseIds.push(...page.items.map(({ courseId }) => courseId));
      after = page.next ?? undefined;
    } while (after !== undefined);
    return courseIds;
  }
}
