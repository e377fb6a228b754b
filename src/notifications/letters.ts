import { DateTime } from 'luxon';
import type { Term } from '../courses/index.js';
import type { HoldPlaced } from '../students/index.js';
import {
  type RulesWaived,
  SeatOffered,
  StudentSubscribed,
  StudentUnsubscribed,
  type WaitlistLeft,
  type WaivableRule,
} from '../subscriptions/index.js';
import { onOneLine } from './delivery/mailer.js';
import type { Letter } from './student-mailer.js';

/** What happened to a student in one course. */
export type CourseNews = StudentSubscribed | SeatOffered | StudentUnsubscribed | WaitlistLeft;

/** A course as a letter names it. It has a `term` only if that is a defined one. */
export interface NamedCourse {
  readonly courseId: string;
  readonly name: string;
  readonly term: Term | undefined;
}

/** For a student who was registered with an address. */
export const WELCOME: Letter = {
  subject: 'Welcome to Rollbook',
  body: 'You are registered, and can now subscribe to courses.',
};

const RULES: Record<WaivableRule, string> = {
  course_full: 'the number of seats',
  credit_limit: 'the limit on credits',
  drop_closed: 'the deadline for leaving a course',
  enrolment_closed: 'the dates of enrolment',
  section_required: 'the section that a course requires',
  section_taken: 'the limit of one section of a course',
  student_course_limit: 'the limit on courses',
  student_on_hold: 'your hold',
  term_ended: 'the end of the term',
  time_clash: 'the rule against timetable clashes',
};

/** `at` is when it happened. */
export function letterAbout(event: CourseNews, course: NamedCourse, at: Date): Letter {
  const name = onOneLine(course.name);
  const title = course.term ? titleOf(course) : name;
  if (event instanceof StudentSubscribed) {
    return { subject: `Subscribed: ${name}`, body: `You have a seat in ${title}.` };
  }
  if (event instanceof SeatOffered) {
    const until = timeIn(course.term, new Date(event.expiresAt));
    return {
      subject: `Seat offered: ${name}`,
      body: `A seat in ${title} is held for you until ${until}.\nSubscribe to accept it, or leave the waitlist to pass it on.`,
    };
  }
  if (event.reason === 'course_cancelled') {
    const lost = event instanceof StudentUnsubscribed ? 'seat' : 'place on its waitlist';
    return {
      subject: `Course cancelled: ${name}`,
      body: `${title} is cancelled, and your ${lost} has been released.`,
    };
  }
  const when = timeIn(course.term, at);
  if (!(event instanceof StudentUnsubscribed)) {
    return {
      subject: `Offer expired: ${name}`,
      body: `The seat that was held for you in ${title} was released on ${when}, since the offer had expired.\nYou are no longer on the waitlist.`,
    };
  }
  return event.status === 'withdrawn'
    ? {
        subject: `Withdrawn: ${name}`,
        body: `Your seat in ${title} was given up on ${when}.\nThat is after the deadline to drop, so your record says "withdrawn".`,
      }
    : { subject: `Dropped: ${name}`, body: `Your seat in ${title} was dropped on ${when}.` };
}

/** The reason is personal, so it stays out of the subject, which mail servers log. */
export function letterAboutHold({ reason }: HoldPlaced): Letter {
  return {
    subject: 'Hold on your registration',
    body: `A hold has been placed on your registration.\nReason: ${onOneLine(reason)}\n\nUntil the registrar's office lifts it, you cannot add or swap courses, join a waitlist or accept an offer. You can still drop a course.`,
  };
}

/** `courses` are all that the waived change added or dropped. */
export function letterAboutWaiver(
  { rules, reason }: RulesWaived,
  courses: readonly NamedCourse[],
  at: Date,
): Letter {
  const when = timeIn(courses.find(({ term }) => term)?.term, at);
  const waived = new Intl.ListFormat('en-GB').format(rules.map((rule) => RULES[rule]));
  const more = courses.length > 1 ? ` and ${courses.length - 1} more` : '';
  const list = courses.map((course) => `- ${titleOf(course)}`).join('\n');
  return {
    subject: `Override: ${onOneLine(courses[0]?.name ?? 'your registration')}${more}`,
    body: `On ${when}, the registrar's office waived ${waived} for your change to:\n\n${list}\n\nReason: ${onOneLine(reason)}`,
  };
}

function titleOf({ courseId, name, term }: NamedCourse): string {
  if (!term) return onOneLine(`${name} (${courseId})`);
  const termName = term.name === term.termId ? term.name : `${term.termId}: ${term.name}`;
  return onOneLine(`${name} (${courseId}, term ${termName})`);
}

function timeIn(term: Term | undefined, time: Date): string {
  if (!term) return time.toUTCString();
  const local = DateTime.fromJSDate(time, { zone: term.timeZone }).setLocale('en-US');
  return local.toFormat("cccc d LLLL yyyy 'at' HH:mm ZZZZ (z)");
}
