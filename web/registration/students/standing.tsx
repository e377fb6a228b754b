import type { ReactElement } from 'react';
import { path } from '../../kit/api/addresses.js';
import { type Read, useRead } from '../../kit/api/reads.js';
import { request } from '../../kit/api/request.js';
import { formatNumber, formatTime } from '../../kit/display/format.js';
import { Badge } from '../../kit/display/values.js';
import { type Course } from '../courses/course.js';

export interface Place {
  readonly place: number;
  /** Set while a seat is on offer. */
  readonly expiresAt: string | null;
}

/** A student's seats and places in line. */
export interface Standing {
  readonly studentId: string;
  readonly courses: Course[];
  readonly waitlist: (Place & { course: Course })[];
}

export function useStanding(studentId: string | null): Read<Standing> {
  const address = path`/students/${studentId ?? ''}/overview`;
  return useRead(address, { enabled: studentId !== null });
}

export function giveUp(
  list: 'subscriptions' | 'waitlist',
  courseId: string,
  studentId: string,
): Promise<unknown> {
  return request(path`/courses/${courseId}/${list}/${studentId}`, { method: 'DELETE' });
}

export function PlaceInLine({ place: { place, expiresAt } }: { place: Place }): ReactElement {
  if (expiresAt) return <Badge tone="good">Offered until {formatTime(expiresAt)}</Badge>;
  return <Badge tone="info">Number {formatNumber(place)} in line</Badge>;
}
