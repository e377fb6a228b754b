import { BYTE_ORDER_MARK, csvLine } from '../../imports/index.js';
import type { EnrolmentView } from './enrolment-log.js';

/** The systems in whose format a term's enrolments can be written. */
export const ENROLMENT_FORMATS = ['canvas', 'moodle'] as const;
/** One of those systems. */
export type EnrolmentFormat = (typeof ENROLMENT_FORMATS)[number];

/** Canvas keeps the work of an `inactive` student, which is what a withdrawal wants. */
const CANVAS_STATUS = { enrolled: 'active', dropped: 'deleted', withdrawn: 'inactive' };

const COLUMNS: Record<EnrolmentFormat | 'own', Record<string, (row: EnrolmentView) => string>> = {
  own: {
    student_id: (row) => row.studentId,
    course_id: (row) => row.courseId,
    status: (row) => row.status,
  },
  // enrollments.csv of a SIS import.
  canvas: {
    course_id: (row) => row.courseId,
    user_id: (row) => row.studentId,
    role: () => 'student',
    status: (row) => CANVAS_STATUS[row.status],
  },
  // "Upload users", which cannot remove an enrolment, and suspends one whose status is 1.
  moodle: {
    username: (row) => row.studentId,
    course1: (row) => row.courseId,
    role1: () => 'student',
    enrolstatus1: (row) => (row.status === 'enrolled' ? '0' : '1'),
  },
};

/** A whole file. Only the one for spreadsheets starts with a byte-order mark. */
export function enrolmentsCsv(rows: readonly EnrolmentView[], format?: EnrolmentFormat): string {
  const columns = COLUMNS[format ?? 'own'];
  const lines = rows.map((row) => csvLine(Object.values(columns).map((cell) => cell(row))));
  return (format ? '' : BYTE_ORDER_MARK) + csvLine(Object.keys(columns)) + lines.join('');
}
