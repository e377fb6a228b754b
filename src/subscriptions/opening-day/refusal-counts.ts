import { Counter } from 'prom-client';
import {
  BusMiddleware,
  DomainError,
  Metrics,
  type Middleware,
} from '../../event-sourcing/index.js';
import { RegisterCourses } from '../registration/register-courses.js';
import { SubscribeStudent } from '../subscribe-student/subscribe-student.command.js';
import { SwapCourse } from '../swap-course/swap-course.command.js';
import { UnsubscribeStudent } from '../unsubscribe-student/unsubscribe-student.command.js';
import { JoinWaitlist } from '../waitlist/join-waitlist.command.js';

/** A refusal leaves no event, so each instance counts its own as they pass on the bus. */
@BusMiddleware({
  bus: 'command',
  match: [JoinWaitlist, RegisterCourses, SubscribeStudent, SwapCourse, UnsubscribeStudent],
})
export class RefusalCounts implements Middleware {
  private readonly counter: Counter<'rule'>;

  constructor({ registry }: Metrics) {
    this.counter = new Counter({
      name: 'rollbook_registration_refusals_total',
      help: 'Registrations, drops and places in line that this instance refused.',
      labelNames: ['rule'],
      registers: [registry],
    });
  }

  handle(_command: object, next: () => Promise<unknown>): Promise<unknown> {
    const answer = next();
    answer.catch(this.count);
    return answer;
  }

  /** The most frequent first. */
  async byRule(): Promise<{ rule: string; count: number }[]> {
    const { values } = await this.counter.get();
    return values
      .map(({ labels, value }) => ({ rule: String(labels.rule), count: value }))
      .sort((one, other) => other.count - one.count);
  }

  private readonly count = (error: unknown): void => {
    if (error instanceof DomainError && error.kind === 'conflict') {
      this.counter.inc({ rule: error.code });
    }
  };
}
