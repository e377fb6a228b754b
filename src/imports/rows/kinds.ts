import type { Command } from '@nestjs/cqrs';
import {
  CourseCapacityChanged,
  CourseChanged,
  CourseRenamed,
  DefineCourse,
  ReconcileCourse,
} from '../../courses/index.js';
import type { EventClass } from '../../event-sourcing/index.js';
import {
  PlaceHold,
  ReconcileStudent,
  RegisterStudent,
  StudentEmailChanged,
  StudentRenamed,
} from '../../students/index.js';
import {
  AllowanceSet,
  SetAllowance,
  StudentSubscribed,
  StudentUnsubscribed,
  SubscribeStudent,
  UnsubscribeStudent,
} from '../../subscriptions/index.js';
import type { Columns } from '../reading/columns.js';
import type { Row } from '../reading/row-reader.js';
import { credits, id, invalid, keyword, optionalText, text, wholeNumber } from './cells.js';
import { COURSE_COLUMNS, courseFields, DESCRIBE_COURSE } from './course-fields.js';
import { FORMATS } from './formats.js';

/** The column that says when a row happened. */
export const OCCURRED_AT = 'occurred_at';

/** What a row needs to know beside its cells. */
export interface RowContext {
  readonly update: boolean;
  /** Reads the row's `dateColumn`, in the file's order of day and month and the term's zone. */
  dateOf(row: Row): Date | undefined;
}

/** One kind of file: its columns, and the command that a row becomes. */
export interface Kind extends Columns {
  /** Whether `--update` means anything for it. */
  readonly updatable: boolean;
  readonly dateColumn?: string;
  /** The events that change what a row set, and for each column that identifies it, their field. */
  readonly changes?: { events: readonly EventClass[]; key: Readonly<Record<string, string>> };
  /** Reads the lenient columns. Each gives its value as text, or throws `InvalidInput`. */
  readonly describe?: Readonly<Record<string, (row: Row) => string | undefined>>;
  commandOf(row: Row, context: RowContext): Command<unknown>;
}

/** What `rollbook import` and an upload take as their first argument. */
export type KindName = 'students' | 'courses' | 'subscriptions' | 'holds' | 'priority-times';

/** Every kind of file. */
export const KINDS: Readonly<Record<KindName, Kind>> = {
  students: {
    required: ['student_id', 'name'],
    optional: ['email'],
    extra: ['first_name', 'last_name', 'role'],
    aliases: {
      name: ['student_name', 'full_name'],
      email: ['email_address'],
      first_name: ['given_name', 'forename'],
      last_name: ['family_name', 'surname'],
    },
    formats: FORMATS.students,
    updatable: true,
    changes: { events: [StudentRenamed, StudentEmailChanged], key: { student_id: 'studentId' } },
    commandOf(row, { update }) {
      refuseDeleted(row, 'withdraw the student');
      return new (update ? ReconcileStudent : RegisterStudent)(
        id(row, 'student_id'),
        text(row, 'name'),
        optionalText(row, 'email'),
      );
    },
  },
  courses: {
    required: ['course_id', 'name', 'capacity'],
    optional: ['term'],
    lenient: COURSE_COLUMNS,
    describe: DESCRIBE_COURSE,
    aliases: {
      name: ['course_name'],
      credits: ['credit_hours', 'ects'],
      meetings: ['meeting_times', 'days_and_times'],
      days: ['meeting_days'],
    },
    formats: FORMATS.courses,
    updatable: true,
    changes: {
      events: [CourseRenamed, CourseChanged, CourseCapacityChanged],
      key: { course_id: 'courseId' },
    },
    commandOf(row, { update }) {
      refuseDeleted(row, 'cancel the course');
      return new (update ? ReconcileCourse : DefineCourse)(
        id(row, 'course_id'),
        text(row, 'name'),
        wholeNumber(row, 'capacity'),
        optionalText(row, 'term'),
        courseFields(row),
      );
    },
  },
  subscriptions: {
    required: ['student_id', 'course_id'],
    optional: ['status', OCCURRED_AT],
    extra: ['role'],
    formats: FORMATS.subscriptions,
    updatable: false,
    dateColumn: OCCURRED_AT,
    changes: {
      events: [StudentSubscribed, StudentUnsubscribed],
      key: { student_id: 'studentId', course_id: 'courseId' },
    },
    commandOf(row) {
      const [studentId, courseId] = [id(row, 'student_id'), id(row, 'course_id')];
      const status = keyword(row, 'status', ['active', 'dropped', 'enrolled', 'withdrawn']);
      return status === 'dropped' || status === 'withdrawn'
        ? new UnsubscribeStudent(studentId, courseId)
        : new SubscribeStudent(studentId, courseId);
    },
  },
  holds: {
    required: ['student_id', 'reason'],
    optional: ['hold_id'],
    aliases: { reason: ['hold_reason'] },
    updatable: false,
    commandOf: (row) =>
      new PlaceHold(id(row, 'student_id'), row.values.hold_id || undefined, text(row, 'reason')),
  },
  'priority-times': {
    required: ['student_id', 'term', 'opens_at'],
    optional: ['max_credits'],
    aliases: { term: ['term_id'], opens_at: ['priority_time'] },
    updatable: false,
    dateColumn: 'opens_at',
    changes: { events: [AllowanceSet], key: { student_id: 'studentId', term: 'termId' } },
    commandOf(row, context) {
      const opensAt = context.dateOf(row)?.toISOString() ?? text(row, 'opens_at');
      const fields = { opensAt, maxCredits: credits(row, 'max_credits') };
      return new SetAllowance(text(row, 'term'), id(row, 'student_id'), fields);
    },
  },
};

function refuseDeleted({ values }: Row, instead: string): void {
  if (values.status !== 'deleted') return;
  throw invalid('status', `is deleted, and an import removes nothing: ${instead} if need be`);
}
