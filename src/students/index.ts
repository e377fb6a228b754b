export { ChangeStudent } from './change-student/change-student.command.js';
export { GetStudent } from './directory/get-student.query.js';
export { ListStudents } from './directory/list-students.query.js';
export { StudentView } from './directory/student.view.js';
export { EraseStudent } from './erase-student/erase-student.command.js';
export { StudentHasWithdrawn, StudentIsErased, StudentNotFound } from './errors.js';
export {
  HoldLifted,
  HoldPlaced,
  StudentEmailChanged,
  StudentErased,
  StudentRegistered,
  StudentReinstated,
  StudentRenamed,
  StudentWelcomed,
  StudentWithdrawn,
} from './events.js';
export { studentDetails, type StudentStanding, studentStanding } from './folds.js';
export { ReconcileStudent } from './reconcile-student/reconcile-student.command.js';
export { RegisterStudent } from './register-student/register-student.command.js';
export { requireRegistered } from './rules.js';
export { StudentsModule } from './students.module.js';
export { SendWelcomeMail } from './welcome/send-welcome-mail.command.js';
export { wantsMail } from './welcome/wants-mail.js';
export { WithdrawStudent } from './withdraw-student/withdraw-student.command.js';
export { GetStudents } from './directory/get-students.query.js';
export { StudentHashes } from './student-hashes.js';
export { LiftHold } from './holds/lift-hold.js';
export { HoldView, ListHolds } from './holds/list-holds.js';
export { PlaceHold } from './holds/place-hold.js';
export { ERASED_REASON, THE_STUDENT } from './personal.js';
export { ReinstateStudent } from './withdraw-student/reinstate-student.js';
