export { CancelCourse } from './cancel-course/cancel-course.command.js';
export { CourseView } from './catalogue/course.view.js';
export { GetCourse } from './catalogue/get-course.query.js';
export { ListCourses } from './catalogue/list-courses.query.js';
export { ChangeCourseCapacity } from './change-course-capacity/change-course-capacity.command.js';
export { CoursesModule } from './courses.module.js';
export { DefineCourse } from './define-course/define-course.command.js';
export { type Enrolment, enrolmentIn, opened, statusAt } from './enrolment/enrolment.js';
export {
  CourseIsCancelled,
  CourseNotFound,
  EnrolmentNotOpen,
  TermEnded,
  TermNotFound,
} from './errors.js';
export {
  CourseCancelled,
  CourseCapacityChanged,
  CourseChanged,
  CourseDefined,
  CourseRenamed,
  EnrolmentClosed,
  EnrolmentOpened,
  TermChanged,
} from './events.js';
export {
  allTerms,
  type CourseState,
  courseState,
  termOf,
  type Terms,
  withDetails,
  withWindow,
} from './folds.js';
export { ReconcileCourse } from './reconcile-course/reconcile-course.command.js';
export { RenameCourse } from './rename-course/rename-course.command.js';
export { GetCourses } from './catalogue/get-courses.query.js';
export { CloseEnrolment } from './enrolment/close-enrolment.command.js';
export { OpenEnrolment } from './enrolment/open-enrolment.command.js';
export { ChangeCourseBody } from './api/courses.dto.js';
export { ListTaughtCourses } from './catalogue/list-taught-courses.js';
export { ChangeCourse } from './change-course/change-course.js';
export { type CourseDetails, MAX_WAITLIST, NO_DETAILS, type WantedFields } from './details.js';
export { MAX_MEETINGS, type Meeting, overlap, type Weekday, WEEKDAYS } from './meetings.js';
export { ChangeTerm, DefineTerm } from './terms/term.commands.js';
export { hasEnded, instantOf, isPast, type Term } from './terms/term.js';
export { GetTerm, ListTerms } from './terms/term.queries.js';
export { TermView, viewOfTerm } from './terms/term.view.js';
export { Course } from './catalogue/course.entity.js';
