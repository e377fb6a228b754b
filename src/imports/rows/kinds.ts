import type { Command } from '@nestjs/cqrs';
import { DefineCourse, ReconcileCourse } from '../../courses/index.js';
import { ReconcileStudent, RegisterStudent } from '../../students/index.js';
import { SubscribeStudent, UnsubscribeStudent } from '../../subscriptions/index.js';
import type { Columns } from '../reading/header.js';
import type { Row } from '../reading/table.js';
import { id, keyword, optionalText, text, wholeNumber } from './cells.js';

export const OCCURRED_AT = 'occurred_at';

export interface Kind extends Columns {
  /** Whether `--update` means anything for it. */
  readonly updatable: boolean;
  commandOf(row: Row, update: boolean): Command<unknown>;
}

export type KindName = 'students' | 'courses' | 'subscriptions';

export const KINDS: Readonly<Record<KindName, Kind>> = {
  students: {
    required: ['student_id', 'name'],
    optional: ['email'],
    aliases: { name: ['student_name', 'full_name'], email: ['email_address'] },
    updatable: true,
    commandOf: (row, update) =>
      new (update ? ReconcileStudent : RegisterStudent)(
        id(row, 'student_id'),
        text(row, 'name'),
        optionalText(row, 'email'),
      ),
  },
  courses: {
    required: ['course_id', 'name', 'capacity'],
    optional: ['term'],
    aliases: { name: ['course_name'] },
    updatable: true,
    commandOf: (row, update) =>
      new (update ? ReconcileCourse : DefineCourse)(
        id(row, 'course_id'),
        text(row, 'name'),
        wholeNumber(row, 'capacity'),
        optionalText(row, 'term'),
      ),
  },
  subscriptions: {
    required: ['student_id', 'course_id'],
    optional: ['status', OCCURRED_AT],
    updatable: false,
    commandOf(row) {
      const [studentId, courseId] = [id(row, 'student_id'), id(row, 'course_id')];
      return keyword(row, 'status', ['active', 'dropped']) === 'dropped'
        ? new UnsubscribeStudent(studentId, courseId)
        : new SubscribeStudent(studentId, courseId);
    },
  },
};
