import {
  CourseCancelled,
  CourseCapacityChanged,
  CourseChanged,
  CourseDefined,
  type CourseDetails,
  type Enrolment,
  EnrolmentClosed,
  EnrolmentOpened,
  NO_DETAILS,
  opened,
  withDetails,
  withWindow,
} from '../courses/index.js';
import { type EventRecord, fold } from '../event-sourcing/index.js';
import {
  HoldLifted,
  HoldPlaced,
  StudentRegistered,
  StudentReinstated,
  type StudentStanding,
  StudentWithdrawn,
} from '../students/index.js';
import {
  AllowanceSet,
  SeatOffered,
  StudentSubscribed,
  StudentUnsubscribed,
  WaitlistJoined,
  WaitlistLeft,
} from './events.js';

// Subscribing reads one fold for the student and one for the course: each further one costs a read.
// Times that are numbers are milliseconds since 1970.

export interface HeldSeat {
  readonly courseId: string;
  readonly term: string | null;
  readonly takenAt: number;
  /** When the student withdrew, if they did so while they held it. A reinstatement leaves this. */
  readonly forfeitedAt?: number;
}

export interface Allowance {
  readonly termId: string;
  readonly opensAt: string | null;
  readonly maxCredits: number | null;
}

export interface Timetable {
  readonly standing: StudentStanding;
  readonly held: readonly HeldSeat[];
  readonly holds: readonly { readonly holdId: string; readonly placedAt: number }[];
  readonly allowances: readonly Allowance[];
}

export const timetable = fold<Timetable, 'student'>({
  tags: ['student'],
  initial: { standing: 'unknown', held: [], holds: [], allowances: [] },
})
  .on([StudentRegistered, StudentReinstated], (student) => ({ ...student, standing: 'registered' }))
  .on(StudentWithdrawn, (student, _, record) => ({
    ...student,
    standing: 'withdrawn',
    held: student.held.map((seat) => ({ forfeitedAt: timeOf(record), ...seat })),
  }))
  .on(StudentSubscribed, (student, { courseId, term }, record) =>
    withHeld(student, [...student.held, { courseId, term, takenAt: timeOf(record) }]),
  )
  .on(StudentUnsubscribed, (student, { courseId }) =>
    withHeld(
      student,
      student.held.filter((seat) => seat.courseId !== courseId),
    ),
  )
  .on(HoldPlaced, (student, { holdId }, record) => ({
    ...student,
    holds: [...student.holds, { holdId, placedAt: timeOf(record) }],
  }))
  .on(HoldLifted, (student, { holdId }) => ({
    ...student,
    holds: student.holds.filter((hold) => hold.holdId !== holdId),
  }))
  .on(AllowanceSet, (student, { termId, opensAt, maxCredits }) => ({
    ...student,
    allowances: [
      ...student.allowances.filter((allowance) => allowance.termId !== termId),
      { termId, opensAt, maxCredits },
    ],
  }));

export function allowanceIn(
  termId: string | null,
  { allowances }: Timetable,
): Allowance | undefined {
  return allowances.find((allowance) => allowance.termId === termId);
}

export interface Offer {
  readonly studentId: string;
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
  readonly details: CourseDetails;
  readonly taken: number;
  readonly line: Line;
  /** The places that a closing ended, until each is released. A reopening does not revive them. */
  readonly lapsed: Line;
}

const NO_LINE: Line = { offers: [], waiting: [] };

/** Null until the course is defined. A subscription changes a count, and shares all the rest. */
export const seating = fold({ tags: ['course'], initial: null as Seating | null })
  .on(CourseDefined, (_, { capacity, term, opensAt, closesAt }) => ({
    capacity,
    term,
    enrolment: { opensAt, closesAt, ended: null },
    details: NO_DETAILS,
    taken: 0,
    line: NO_LINE,
    lapsed: NO_LINE,
  }))
  .on(CourseCapacityChanged, (course, { capacity }) => course && { ...course, capacity })
  .on(CourseChanged, (course, event) => course && revise(course, event))
  .on(EnrolmentOpened, (course) => course && { ...course, enrolment: opened(course.enrolment) })
  .on(EnrolmentClosed, (course, event) => course && close(course, event))
  .on(
    CourseCancelled,
    (course) => course && { ...course, enrolment: { ...course.enrolment, ended: 'cancelled' } },
  )
  .on(StudentSubscribed, (course) => course && withTaken(course, course.taken + 1))
  .on(StudentUnsubscribed, (course) => course && withTaken(course, course.taken - 1))
  .on(WaitlistJoined, (course, event) => course && { ...course, line: join(course.line, event) })
  .on(SeatOffered, (course, event) => course && { ...course, line: offer(course.line, event) })
  .on(
    WaitlistLeft,
    (course, event) =>
      course && { ...course, line: leave(course.line, event), lapsed: leave(course.lapsed, event) },
  );

export interface AwaitedCourse {
  readonly courseId: string;
  /** Whether the student withdrew while they waited. A reinstatement leaves this. */
  readonly isForfeited: boolean;
}

/** The courses on whose waitlists a student stands. */
export const coursesAwaited = fold({ tags: ['student'], initial: [] as readonly AwaitedCourse[] })
  .on(WaitlistJoined, (courses, { courseId }) => [...courses, { courseId, isForfeited: false }])
  .on(WaitlistLeft, (courses, { courseId }) => courses.filter((one) => one.courseId !== courseId))
  .on(StudentWithdrawn, (courses) => courses.map((one) => ({ ...one, isForfeited: true })));

/** The own opening time of each student of a term who has one, in no order. */
export const priorityTimes = fold({ tags: ['term'], initial: [] as readonly number[] }).on(
  AllowanceSet,
  (times, { opensAt, formerOpensAt }) => {
    const others = formerOpensAt === null ? times : without(times, Date.parse(formerOpensAt));
    return opensAt === null ? others : others.concat(Date.parse(opensAt));
  },
);

function timeOf({ recordedAt, occurredAt = recordedAt }: EventRecord): number {
  return occurredAt.getTime();
}

function without<Item>(items: readonly Item[], item: Item): readonly Item[] {
  const index = items.indexOf(item);
  return index < 0 ? items : items.toSpliced(index, 1);
}

function withHeld({ standing, holds, allowances }: Timetable, held: Timetable['held']): Timetable {
  return { standing, held, holds, allowances };
}

function withTaken(course: Seating, taken: number): Seating {
  const { capacity, term, enrolment, details, line, lapsed } = course;
  return { capacity, term, enrolment, details, taken, line, lapsed };
}

function revise(course: Seating, event: CourseChanged): Seating {
  const enrolment = withWindow(course.enrolment, event);
  return { ...course, enrolment, details: withDetails(course.details, event) };
}

function close(course: Seating, { closesAt }: EnrolmentClosed): Seating {
  const { enrolment, line, lapsed } = course;
  return {
    ...course,
    enrolment: { ...enrolment, ended: 'closed', closedFor: closesAt },
    line: NO_LINE,
    lapsed: {
      offers: [...lapsed.offers, ...line.offers],
      waiting: [...lapsed.waiting, ...line.waiting],
    },
  };
}

function join({ offers, waiting }: Line, { studentId }: WaitlistJoined): Line {
  return { offers, waiting: [...waiting, studentId] };
}

function offer({ offers, waiting }: Line, { studentId, expiresAt }: SeatOffered): Line {
  return {
    offers: [...offers, { studentId, expiresAt: Date.parse(expiresAt) }],
    waiting: without(waiting, studentId),
  };
}

function leave({ offers, waiting }: Line, { studentId, status }: WaitlistLeft): Line {
  return status === 'offered'
    ? { offers: offers.filter((held) => held.studentId !== studentId), waiting }
    : { offers, waiting: without(waiting, studentId) };
}
