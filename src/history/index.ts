export {
  ExportTermEnrolments,
  GetPastRoster,
  ListTermEnrolments,
} from './enrolment/enrolments.queries.js';
export { ListDailyEnrolment } from './enrolment/list-daily-enrolment.query.js';
export { HistoryModule } from './history.module.js';
export { ListCourseHistory } from './timeline/list-course-history.query.js';
export { ListStudentHistory } from './timeline/list-student-history.query.js';
export { HistoryEntryView } from './timeline/history-entry.view.js';
