import { ApiProperty } from '@nestjs/swagger';
import { CAPACITY, CREDITS, ETAG, etagOf, ID, NAME, TERM, TIME } from '../../fields/index.js';
import type { CourseDetails } from '../details.js';
import {
  COURSE_STATUSES,
  type CourseStatus,
  enrolmentIn,
  statusAt,
} from '../enrolment/enrolment.js';
import type { CourseState } from '../folds.js';
import { type Meeting, tidyMeetings, type Weekday, WEEKDAYS } from '../meetings.js';
import type { Term } from '../terms/term.js';

export class MeetingView implements Meeting {
  @ApiProperty({ type: 'string', enum: WEEKDAYS, isArray: true }) days!: readonly Weekday[];
  @ApiProperty({ example: '09:00' }) start!: string;
  @ApiProperty({ example: '10:15' }) end!: string;
}

export class CourseView implements CourseDetails {
  @ApiProperty(ID) courseId!: string;
  @ApiProperty(NAME) name!: string;
  @ApiProperty(CAPACITY) capacity!: number;
  @ApiProperty({ ...TERM, nullable: true }) term!: string | null;
  @ApiProperty({ ...TIME, nullable: true }) opensAt!: string | null;
  @ApiProperty({ ...TIME, nullable: true }) closesAt!: string | null;

  @ApiProperty({
    type: 'string',
    enum: COURSE_STATUSES,
    description: "An `open` course takes students. A student's own opening time may differ.",
  })
  status!: CourseStatus;

  @ApiProperty({ ...TIME, nullable: true, description: "Its own `opensAt`, or else its term's." })
  effectiveOpensAt!: string | null;

  @ApiProperty({ ...TIME, nullable: true, description: 'When it closes, given its term.' })
  effectiveClosesAt!: string | null;

  @ApiProperty({ type: 'string', nullable: true, description: 'That of its term, if defined.' })
  timeZone!: string | null;

  @ApiProperty({ ...CREDITS, nullable: true }) credits!: number | null;
  @ApiProperty({ type: [MeetingView] }) meetings!: readonly Meeting[];
  @ApiProperty({ ...ID, nullable: true }) sectionOf!: string | null;
  @ApiProperty({ ...ID, nullable: true }) requires!: string | null;
  @ApiProperty({ type: [String], description: 'Account ids.' }) instructors!: readonly string[];
  @ApiProperty({ type: 'integer', nullable: true }) waitlistLimit!: number | null;
  @ApiProperty(ETAG) etag!: string;
}

/** Serves a row and a fold's state alike, so that a decision finds the `etag` that a read gave. */
export function viewOf(
  courseId: string,
  course: CourseState,
  term: Term | undefined,
  now: Date,
): CourseView {
  const { name, capacity, opensAt, closesAt, details } = course;
  // A row does not say for which date a closing was recorded, so in a term the clock decides.
  const ended = term && course.ended === 'closed' ? null : course.ended;
  const enrolment = enrolmentIn(term, { opensAt, closesAt, ended });
  const view = {
    courseId,
    name,
    capacity,
    term: course.term,
    opensAt,
    closesAt,
    status: statusAt(enrolment, now),
    effectiveOpensAt: enrolment.opensAt,
    effectiveClosesAt: enrolment.closesAt,
    timeZone: term?.timeZone ?? null,
    credits: details.credits,
    meetings: tidyMeetings(details.meetings),
    sectionOf: details.sectionOf,
    requires: details.requires,
    instructors: details.instructors,
    waitlistLimit: details.waitlistLimit,
  };
  return { ...view, etag: etagOf(view) };
}
