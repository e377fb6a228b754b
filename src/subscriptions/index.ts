export { StudentSubscribed, StudentUnsubscribed } from './events.js';
export { ListCourseSubscriptions } from './roster/list-course-subscriptions.query.js';
export { ListStudentSubscriptions } from './roster/list-student-subscriptions.query.js';
export { GetCourseSeats } from './seats/get-course-seats.query.js';
export { SubscribeStudent } from './subscribe-student/subscribe-student.command.js';
export { SubscriptionsModule } from './subscriptions.module.js';
export { SwapCourse } from './swap-course/swap-course.command.js';
export { UnsubscribeStudent } from './unsubscribe-student/unsubscribe-student.command.js';
