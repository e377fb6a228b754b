import { schedule, unschedule } from '../../event-sourcing/index.js';
import { CloseEnrolment } from './close-enrolment.command.js';
import { OpenEnrolment } from './open-enrolment.command.js';

const openingKey = (courseId: string): string => `enrolment-opens:${courseId}`;
const closingKey = (courseId: string): string => `enrolment-closes:${courseId}`;

export function scheduleOpening(courseId: string, time: string): object {
  return schedule(new OpenEnrolment(courseId), { at: new Date(time), key: openingKey(courseId) });
}

export function scheduleClosing(courseId: string, time: string): object {
  return schedule(new CloseEnrolment(courseId), { at: new Date(time), key: closingKey(courseId) });
}

export function unscheduleWindow(courseId: string): object[] {
  return [unschedule(openingKey(courseId)), unschedule(closingKey(courseId))];
}

/** Runs both deadlines now. Each finds its time in the course's state, and sets itself again. */
export function rescheduleWindow(courseId: string): object[] {
  return [
    schedule(new OpenEnrolment(courseId), { key: openingKey(courseId) }),
    schedule(new CloseEnrolment(courseId), { key: closingKey(courseId) }),
  ];
}
