export { CancelCourse } from './cancel-course/cancel-course.command.js';
export { CourseView } from './catalogue/course.view.js';
export { GetCourse } from './catalogue/get-course.query.js';
export { ListCourses } from './catalogue/list-courses.query.js';
export { ChangeCourseCapacity } from './change-course-capacity/change-course-capacity.command.js';
export { CoursesModule } from './courses.module.js';
export { DefineCourse } from './define-course/define-course.command.js';
export { type Enrolment, requireOpen, statusAt } from './enrolment/enrolment.js';
export { CourseIsCancelled, CourseNotFound, EnrolmentNotOpen } from './errors.js';
export {
  CourseCancelled,
  CourseCapacityChanged,
  CourseDefined,
  CourseRenamed,
  EnrolmentClosed,
  EnrolmentOpened,
} from './events.js';
export { type CourseState, courseState } from './folds.js';
export { ReconcileCourse } from './reconcile-course/reconcile-course.command.js';
export { RenameCourse } from './rename-course/rename-course.command.js';
export { GetCourses } from './catalogue/get-courses.query.js';
export { CloseEnrolment } from './enrolment/close-enrolment.command.js';
export { OpenEnrolment } from './enrolment/open-enrolment.command.js';
