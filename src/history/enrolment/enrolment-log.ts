import { Injectable } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { DateTime } from 'luxon';
import { instantOf } from '../../courses/index.js';
import { EventReader } from '../../event-sourcing/index.js';
import { ID, isBareDate } from '../../fields/index.js';
import { StudentSubscribed, StudentUnsubscribed } from '../../subscriptions/index.js';
import type { DailyEnrolment } from './daily-enrolment.entity.js';

/** What became of a seat. */
export const ENROLMENT_STATUSES = ['enrolled', 'dropped', 'withdrawn'] as const;

/** A student's last standing in a course in which they have had a seat. */
export class EnrolmentView {
  @ApiProperty(ID) studentId!: string;
  @ApiProperty(ID) courseId!: string;

  @ApiProperty({ type: 'string', enum: ENROLMENT_STATUSES })
  status!: (typeof ENROLMENT_STATUSES)[number];
}

/** Which changes count. */
export interface Moment {
  /** A time, or a day that counts up to its end in `zone`. Without it, all changes count. */
  readonly asOf?: string;
  readonly zone: string;
  /** Reads of several courses pass one position, so that a swap is seen whole or not at all. */
  readonly before?: number;
}

/**
 * Reads a course's seats from the log, each change at the time at which it happened. No table
 * could serve: a term's zone may change, and an import dates changes back.
 */
@Injectable()
export class EnrolmentLog {
  constructor(private readonly log: EventReader) {}

  /** In the byte order of the students' ids. */
  async enrolments(courseId: string, { asOf, zone, before }: Moment): Promise<EnrolmentView[]> {
    const end = asOf
      ? Date.parse(instantOf(asOf, zone, 'end')) + (isBareDate(asOf) ? 0 : 1)
      : Infinity;
    const statuses = new Map<string, EnrolmentView['status']>();
    for await (const { event, at } of this.changes(courseId, before)) {
      if (at.getTime() >= end) continue;
      if (event instanceof StudentSubscribed) statuses.set(event.studentId, 'enrolled');
      else if (statuses.has(event.studentId))
        statuses.set(event.studentId, event.status ?? 'dropped');
    }
    return [...statuses]
      .map(([studentId, status]) => ({ studentId, courseId, status }))
      .sort((one, other) => inByteOrder(one.studentId, other.studentId));
  }

  /** The days of the zone on which something changed, oldest first. */
  async days(courseId: string, zone: string): Promise<DailyEnrolment[]> {
    const days = new Map<string, DailyEnrolment>();
    for await (const { event, at } of this.changes(courseId)) {
      const day = DateTime.fromJSDate(at, { zone }).toISODate() ?? '';
      const figures = days.get(day) ?? { courseId, day, subscribed: 0, unsubscribed: 0 };
      figures[event instanceof StudentSubscribed ? 'subscribed' : 'unsubscribed'] += 1;
      days.set(day, figures);
    }
    return [...days.values()].sort((one, other) => inByteOrder(one.day, other.day));
  }

  private async *changes(
    courseId: string,
    before?: number,
  ): AsyncGenerator<{ event: StudentSubscribed | StudentUnsubscribed; at: Date }> {
    const query = [
      { types: [StudentSubscribed, StudentUnsubscribed], tags: [`course:${courseId}`] },
    ];
    for await (const record of this.log.read(query, { before, sealed: true })) {
      const event = record.event as StudentSubscribed | StudentUnsubscribed;
      yield { event, at: record.occurredAt ?? record.recordedAt };
    }
  }
}

/** The order of every list of ids. */
export function inByteOrder(one: string, other: string): number {
  return Buffer.compare(Buffer.from(one), Buffer.from(other));
}
