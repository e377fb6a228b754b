import {
  CourseCancelled,
  CourseCapacityChanged,
  CourseDefined,
  type Enrolment,
  EnrolmentClosed,
} from '../courses/index.js';
import { fold } from '../event-sourcing/index.js';
import { StudentRegistered, type StudentStanding, StudentWithdrawn } from '../students/index.js';
import {
  SeatOffered,
  StudentSubscribed,
  StudentUnsubscribed,
  WaitlistJoined,
  WaitlistLeft,
} from './events.js';

// Subscribing reads one fold for the student and one for the course: each further one costs a read.

export interface HeldSeat {
  readonly courseId: string;
  readonly term: string | null;
}

export interface Timetable {
  readonly standing: StudentStanding;
  readonly held: readonly HeldSeat[];
}

export const timetable = fold<Timetable, 'student'>({
  tags: ['student'],
  initial: { standing: 'unknown', held: [] },
})
  .on(StudentRegistered, ({ held }) => ({ standing: 'registered', held }))
  .on(StudentWithdrawn, ({ held }) => ({ standing: 'withdrawn', held }))
  .on(StudentSubscribed, ({ standing, held }, { courseId, term }) => ({
    standing,
    held: [...held, { courseId, term }],
  }))
  .on(StudentUnsubscribed, ({ standing, held }, { courseId }) => ({
    standing,
    held: held.filter((seat) => seat.courseId !== courseId),
  }));

export interface Offer {
  readonly studentId: string;
  /** In milliseconds since 1970. */
  readonly expiresAt: number;
}

/** Those with an offer stand ahead of those who wait. Both are in the order of joining. */
export interface Line {
  readonly offers: readonly Offer[];
  readonly waiting: readonly string[];
}

export interface Seating {
  readonly capacity: number;
  readonly term: string | null;
  readonly enrolment: Enrolment;
  readonly taken: number;
  readonly line: Line;
}

const NO_LINE: Line = { offers: [], waiting: [] };

/** Null until the course is defined. A subscription changes a count, and shares all the rest. */
export const seating = fold({ tags: ['course'], initial: null as Seating | null })
  .on(CourseDefined, (_, { capacity, term, opensAt, closesAt }) => ({
    capacity,
    term,
    enrolment: { opensAt, closesAt, ended: null },
    taken: 0,
    line: NO_LINE,
  }))
  .on(CourseCapacityChanged, (course, { capacity }) => course && { ...course, capacity })
  .on(EnrolmentClosed, (course) => course && end(course, 'closed'))
  .on(CourseCancelled, (course) => course && end(course, 'cancelled'))
  .on(StudentSubscribed, (course) => course && withTaken(course, course.taken + 1))
  .on(StudentUnsubscribed, (course) => course && withTaken(course, course.taken - 1))
  .on(WaitlistJoined, (course, event) => course && { ...course, line: join(course.line, event) })
  .on(SeatOffered, (course, event) => course && { ...course, line: offer(course.line, event) })
  .on(WaitlistLeft, (course, event) => course && { ...course, line: leave(course.line, event) });

/** The courses on whose waitlists a student stands. */
export const coursesAwaited = fold({ tags: ['student'], initial: [] as readonly string[] })
  .on(WaitlistJoined, (courses, { courseId }) => [...courses, courseId])
  .on(WaitlistLeft, (courses, { courseId }) => courses.filter((id) => id !== courseId));

function withTaken({ capacity, term, enrolment, line }: Seating, taken: number): Seating {
  return { capacity, term, enrolment, taken, line };
}

function end(course: Seating, ended: Enrolment['ended']): Seating {
  return { ...course, enrolment: { ...course.enrolment, ended } };
}

function join({ offers, waiting }: Line, { studentId }: WaitlistJoined): Line {
  return { offers, waiting: [...waiting, studentId] };
}

function offer({ offers, waiting }: Line, { studentId, expiresAt }: SeatOffered): Line {
  return {
    offers: [...offers, { studentId, expiresAt: Date.parse(expiresAt) }],
    waiting: waiting.filter((id) => id !== studentId),
  };
}

function leave({ offers, waiting }: Line, { studentId, status }: WaitlistLeft): Line {
  return status === 'offered'
    ? { offers: offers.filter((held) => held.studentId !== studentId), waiting }
    : { offers, waiting: waiting.filter((id) => id !== studentId) };
}
