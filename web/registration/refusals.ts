import type { Details, Wording } from '../kit/api/problem.js';
import { countOf, formatTime } from '../kit/display/format.js';

// A registration is about several courses, so a refusal says which one is the cause.
const course = ({ courseId }: Details): string =>
  typeof courseId === 'string' ? ` (${courseId})` : '';

/** Worded for a student and for a registrar who acts on a student's behalf alike. */
export const REFUSALS: Wording = {
  account_not_found: 'There is no such account.',
  already_subscribed: (about) => `A seat in this course is already booked${course(about)}.`,
  already_waiting: 'A place on this waitlist is already held.',
  capacity_unchanged: 'The course already has this number of seats.',
  course_cancelled: (about) => `This course has been cancelled${course(about)}.`,
  course_exists: 'Another course already has this id.',
  course_full: (about) =>
    `This course has no free seat${course(about)}. Join the waitlist to be offered one.`,
  course_not_found: 'There is no such course.',
  credit_limit: ({ courseId, credits, limit }) =>
    `With ${String(courseId)}, that would be ${countOf(Number(credits), 'credit')} in the term, and the limit is ${Number(limit)}. Drop a course first.`,
  drop_closed: (about) =>
    `The last time to drop this course has passed${course(about)}. Only the registrar can make an exception.`,
  email_taken: 'Another student already has this e-mail address.',
  enrolment_closed: (about) =>
    typeof about.opensAt === 'string'
      ? `Enrolment for this course is not open yet${course(about)}. It opens on ${formatTime(about.opensAt)}, your time.`
      : `Enrolment for this course has closed${course(about)}.`,
  hold_limit: ({ limit }) =>
    `A student can have ${countOf(Number(limit), 'hold')}. Lift one first.`,
  hold_not_found: 'This hold has already been lifted.',
  not_subscribed: (about) => `This seat has already been given up${course(about)}.`,
  not_waiting: 'This place on the waitlist has already ended.',
  public_url_not_set: 'No links can be mailed yet. Ask the service’s operator to set PUBLIC_URL.',
  seats_available: 'A seat has just become free, so there is no need to wait. Subscribe instead.',
  section_required: ({ courseId, requires }) =>
    `${String(courseId)} goes with a section of ${String(requires)}. Add or drop both in one step.`,
  section_taken: ({ courseId, otherCourseId, sectionOf }) =>
    `${String(courseId)} and ${String(otherCourseId)} are both sections of ${String(sectionOf)}. Choose one of them.`,
  student_course_limit: ({ limit }) =>
    `That would be more courses than one term allows. The limit is ${Number(limit)}, so drop or swap one first.`,
  student_exists: 'Another student already has this id.',
  student_has_no_address: 'This student has no e-mail address. Add one first.',
  student_not_found: 'There is no such student.',
  student_not_withdrawn: 'This student has already been reinstated.',
  student_on_hold:
    'There is a hold on this record. No course can be added until the registrar lifts it.',
  student_withdrawn: ({ erased }) =>
    erased ? 'This student has been erased, and that is final.' : 'This student has withdrawn.',
  subject_taken: 'That college account is linked to another account here. Unlink that first.',
  term_ended: (about) =>
    `The term of this course has ended${course(about)}, so its records are frozen.`,
  term_exists: 'Another term already has this id.',
  term_not_found: 'There is no such term.',
  time_clash: ({ courseId, otherCourseId }) =>
    `${String(courseId)} meets at the same time as ${String(otherCourseId)}. Choose one of them.`,
  waitlist_full: ({ limit }) =>
    `The waitlist is full: it has ${countOf(Number(limit), 'place')}. Try again later.`,
};
