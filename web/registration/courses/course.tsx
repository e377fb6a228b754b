import type { ReactElement } from 'react';
import { Link } from 'react-router';
import { path } from '../../kit/api/addresses.js';
import { formatNumber, formatTime } from '../../kit/display/format.js';
import { Badge } from '../../kit/display/values.js';

export interface Course {
  readonly courseId: string;
  readonly name: string;
  readonly term: string | null;
  readonly opensAt: string | null;
  readonly closesAt: string | null;
  readonly status: 'scheduled' | 'open' | 'closed' | 'cancelled';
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

export function CourseName({ course: { courseId, name, term } }: { course: Course }): ReactElement {
  return (
    <>
      <Link to={path`/courses/${courseId}`}>{name}</Link>
      <small>{term === null ? courseId : `${courseId} · ${term}`}</small>
    </>
  );
}

export function Availability({ course }: { course: ListedCourse }): ReactElement {
  const { status, opensAt, seats } = course;
  if (status === 'cancelled') return <Badge tone="bad">Cancelled</Badge>;
  if (status === 'closed') return <Badge tone="plain">Closed</Badge>;
  if (status === 'scheduled')
    return <Badge tone="info">Opens {opensAt && formatTime(opensAt)}</Badge>;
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
