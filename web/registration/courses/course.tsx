import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { countOf, formatNumber, formatTime } from '../../kit/display/format.js';
import { Badge } from '../../kit/display/values.js';
import { formatMeetings, type Meeting } from './meetings.js';

export interface Course {
  readonly courseId: string;
  readonly name: string;
  readonly capacity: number;
  readonly term: string | null;
  readonly opensAt: string | null;
  readonly closesAt: string | null;
  readonly status: 'scheduled' | 'open' | 'closed' | 'cancelled';
  /** Its own times, or else its term's. */
  readonly effectiveOpensAt: string | null;
  readonly effectiveClosesAt: string | null;
  readonly timeZone: string | null;
  readonly credits: number | null;
  readonly meetings: readonly Meeting[];
  readonly sectionOf: string | null;
  readonly requires: string | null;
  readonly instructors: readonly string[];
  readonly waitlistLimit: number | null;
}

export interface Seats {
  readonly capacity: number;
  readonly taken: number;
  readonly offered: number;
  readonly waiting: number;
}

export type ListedCourse = Course & { readonly seats: Seats };

/** Those who wait have first call on a seat. */
export function freeSeats({ capacity, taken, offered, waiting }: Seats): number {
  return Math.max(0, capacity - taken - offered - waiting);
}

/** For where a name alone could mean two sections. */
export function nameAndId({ courseId, name }: Course): string {
  return `${name} (${courseId})`;
}

export function creditsOf(courses: readonly Course[]): number {
  // In hundredths, so that 0.1 and 0.2 are not over a limit of 0.3.
  return courses.reduce((sum, { credits }) => sum + Math.round((credits ?? 0) * 100), 0) / 100;
}

export function CourseName({ course }: { course: Course }): ReactElement {
  const { courseId, name, term, credits, meetings } = course;
  const facts = [courseId, term, credits !== null && countOf(credits, 'credit')];
  return (
    <>
      <Link to={path`/courses/${courseId}`}>{name}</Link>
      <small>{facts.filter(Boolean).join(' · ')}</small>
      {meetings.length > 0 && <small>{formatMeetings(meetings)}</small>}
    </>
  );
}

export function Availability({ course }: { course: ListedCourse }): ReactElement {
  const { status, effectiveOpensAt: opensAt, timeZone, seats } = course;
  if (status === 'cancelled') return <Badge tone="bad">Cancelled</Badge>;
  if (status === 'closed') return <Badge tone="plain">Closed</Badge>;
  if (status === 'scheduled')
    return <Badge tone="info">Opens {opensAt && formatTime(opensAt, timeZone)}</Badge>;
  const free = freeSeats(seats);
  return free > 0 ? (
    <Badge tone="good">{formatNumber(free)} free</Badge>
  ) : (
    <Badge tone="warn">Full</Badge>
  );
}

export function SeatMeter({ seats }: { seats: Seats }): ReactElement {
  const { capacity, taken, offered, waiting } = seats;
  const share = (count: number): string => `${(count / capacity) * 100}%`;
  return (
    <>
      <div className="meter" aria-hidden>
        <i className="good" style={{ width: share(taken) }} />
        <i className="warn" style={{ width: share(offered) }} />
      </div>
      <small>
        {formatNumber(taken)} of {formatNumber(capacity)} taken
        {offered > 0 && ` · ${formatNumber(offered)}\u00a0offered`}
        {waiting > 0 && ` · ${formatNumber(waiting)}\u00a0waiting`}
      </small>
    </>
  );
}
