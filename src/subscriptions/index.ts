export {
  AllowanceSet,
  RulesWaived,
  SeatOffered,
  StudentSubscribed,
  StudentUnsubscribed,
  WaitlistJoined,
  WaitlistLeft,
  type WaivableRule,
} from './events.js';
export { ListCourseWaitlist } from './places/list-course-waitlist.query.js';
export { ListStudentWaitlist } from './places/list-student-waitlist.query.js';
export { WaitlistPlaceView } from './places/waitlist-place.view.js';
export { ListCourseSubscriptions } from './roster/list-course-subscriptions.query.js';
export { ListStudentSubscriptions } from './roster/list-student-subscriptions.query.js';
export { GetCourseSeats } from './seats/get-course-seats.query.js';
export { SeatsView } from './seats/seats.view.js';
export { SubscribeStudent } from './subscribe-student/subscribe-student.command.js';
export { SubscriptionsModule } from './subscriptions.module.js';
export { SwapCourse } from './swap-course/swap-course.command.js';
export { UnsubscribeStudent } from './unsubscribe-student/unsubscribe-student.command.js';
export { JoinWaitlist } from './waitlist/join-waitlist.command.js';
export { LeaveWaitlist } from './waitlist/leave-waitlist.command.js';
export { GetSeatsOfCourses } from './seats/get-seats-of-courses.query.js';
export { ListSubscriptionsOfCourses } from './roster/list-subscriptions-of-courses.query.js';
export { ListSubscriptionsOfStudents } from './roster/list-subscriptions-of-students.query.js';
export { ListWaitlistsOfCourses } from './places/list-waitlists-of-courses.query.js';
export { ListWaitlistsOfStudents } from './places/list-waitlists-of-students.query.js';
export { ExpireOffer } from './offers/expire-offer.command.js';
export { OfferSeats } from './offers/offer-seats.command.js';
export { ReleasePlace } from './releases/release-place.command.js';
export { SetAllowance } from './allowances/set-allowance.js';
export { StudentTermView } from './allowances/student-term.view.js';
export { GetStudentTerm, ListStudentTerms } from './allowances/student-terms.js';
export { GetOpeningDay } from './opening-day/get-opening-day.js';
export { RegisterCourses } from './registration/register-courses.js';
export { ListClashes } from './roster/list-clashes.js';
export { Teaching } from './roster/teaching.js';
