import type { Format } from '../reading/columns.js';

// The keys under `values` are in lower case, without punctuation. A student or course whose status
// reads `deleted` is refused.

const CANVAS = 'Canvas';
const ONE_ROSTER = 'OneRoster';
const DATA_SYNC = 'School Data Sync';
const MOODLE = 'Moodle';

/** Other systems' files, by our kind. School Data Sync 2 has the columns of OneRoster. */
export const FORMATS = {
  students: [
    {
      name: CANVAS,
      columns: { student_id: ['user_id'], role: ['declared_user_type'], status: [] },
      values: { status: { deleted: 'deleted' } },
    },
    {
      name: ONE_ROSTER,
      columns: { student_id: ['sourcedId'], status: [] },
      values: { status: { tobedeleted: 'deleted' } },
    },
    { name: DATA_SYNC, columns: { student_id: ['SIS ID'], email: ['Secondary Email'] } },
    {
      name: MOODLE,
      columns: { student_id: ['username'], status: ['deleted'] },
      values: { deleted: { 1: 'deleted' } },
    },
  ],
  courses: [
    {
      name: CANVAS,
      columns: { name: ['long_name'], term: ['term_id'], status: [] },
      values: { status: { deleted: 'deleted' } },
    },
    {
      name: ONE_ROSTER,
      columns: {
        course_id: ['sourcedId'],
        name: ['title'],
        term: ['termSourcedIds', 'sessionSourcedIds'],
        status: [],
      },
      values: { status: { tobedeleted: 'deleted' } },
    },
    {
      name: DATA_SYNC,
      columns: { course_id: ['SIS ID'], name: ['Section Name'], term: ['Term SIS ID'] },
    },
    {
      name: MOODLE,
      columns: { course_id: ['shortname'], name: ['fullname'], status: ['delete'] },
      values: { delete: { 1: 'deleted' } },
    },
  ],
  subscriptions: [
    {
      name: CANVAS,
      columns: { student_id: ['user_id'], role: ['role_id'] },
      values: { status: { completed: 'active', inactive: 'dropped', deleted: 'dropped' } },
      statesOnly: true,
    },
    {
      name: ONE_ROSTER,
      columns: { student_id: ['userSourcedId'], course_id: ['classSourcedId'] },
      values: { status: { inactive: 'dropped', tobedeleted: 'dropped' } },
      statesOnly: true,
    },
    { name: DATA_SYNC, columns: { student_id: ['SIS ID'], course_id: ['Section SIS ID'] } },
    {
      name: MOODLE,
      columns: {
        student_id: ['username'],
        course_id: ['course#'],
        role: ['role#', 'type#'],
        status: ['enrolstatus#'],
      },
      values: {
        'role#': { 1: 'manager', 2: 'coursecreator', 3: 'teacher', 4: 'teacher', 5: 'student' },
        'type#': { 1: 'student', 2: 'teacher', 3: 'teacher' },
        'enrolstatus#': { 0: 'active', 1: 'dropped' },
      },
      statesOnly: true,
    },
  ],
} as const satisfies Record<string, readonly Format[]>;

/** The values of `role` that mean a student. */
export const STUDENT_ROLES = new Set(['student', 'learner', 'studentenrollment', 'studentother']);

/** The values of `role` whose rows are skipped. */
export const OTHER_ROLES = new Set(
  `teacher editingteacher noneditingteacher teacheredit instructor professor lecturer faculty tutor
   ta teacherassistant teachingassistant assistant aide paraprofessional substitute proctor designer
   teacherenrollment taenrollment designerenrollment observerenrollment coursecreator manager
   admin administrator administrative districtadministrator siteadministrator systemadministrator
   itadmin officestaff staff principal counselor advisor observer guardian parent relative guest`.split(
    /\s+/,
  ),
);
