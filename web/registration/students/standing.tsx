import type { ReactElement } from 'react';
import { path } from '../../kit/api/addresses.js';
import { type Read, useRead } from '../../kit/api/reads.js';
import { request } from '../../kit/api/request.js';
import { formatNumber, formatTime } from '../../kit/display/format.js';
import { Badge } from '../../kit/display/values.js';
import type { Course } from '../courses/course.js';
import { isPast } from '../terms/term.js';

export interface Place {
  readonly place: number;
  /** Set while a seat is on offer. */
  readonly expiresAt: string | null;
}

export interface Hold {
  readonly holdId: string;
  readonly reason: string | null;
}

/** What holds for one student in a term, in place of the term's own values. */
export interface Allowance {
  readonly termId: string;
  readonly opensAt: string | null;
  readonly maxCredits: number | null;
}

/** A student's seats and places in line, and what limits them. */
export interface Standing {
  readonly studentId: string;
  readonly courses: Course[];
  readonly waitlist: (Place & { course: Course })[];
  readonly holds: Hold[];
  readonly terms: Allowance[];
}

export function useStanding(studentId: string | null): Read<Standing> {
  return useRead(path`/students/${studentId ?? ''}/overview`, { enabled: studentId !== null });
}

export function allowanceIn({ terms }: Standing, termId: string | null): Allowance | undefined {
  return terms.find((one) => one.termId === termId);
}

/** A course as one student meets it: their own opening time wins over the course's. */
export function forStudent<C extends Course>(course: C, standing: Standing | undefined): C {
  const opensAt = standing && allowanceIn(standing, course.term)?.opensAt;
  if (!opensAt || course.status === 'closed' || course.status === 'cancelled') return course;
  return { ...course, effectiveOpensAt: opensAt, status: isPast(opensAt) ? 'open' : 'scheduled' };
}

export function giveUp(
  list: 'subscriptions' | 'waitlist',
  courseId: string,
  studentId: string,
): Promise<unknown> {
  return request(path`/courses/${courseId}/${list}/${studentId}`, { method: 'DELETE' });
}

export function PlaceInLine({ place, course }: { place: Place; course: Course }): ReactElement {
  if (!place.expiresAt)
    return <Badge tone="info">Number {formatNumber(place.place)} in line</Badge>;
  return <Badge tone="good">Offered until {formatTime(place.expiresAt, course.timeZone)}</Badge>;
}
