export { ChangeStudent } from './change-student/change-student.command.js';
export { GetStudent } from './directory/get-student.query.js';
export { ListStudents } from './directory/list-students.query.js';
export { StudentNotFound } from './errors.js';
export { StudentEmailChanged, StudentRegistered, StudentRenamed } from './events.js';
export { type StudentStanding, studentStanding } from './folds.js';
export { ReconcileStudent } from './reconcile-student/reconcile-student.command.js';
export { RegisterStudent } from './register-student/register-student.command.js';
export { StudentsModule } from './students.module.js';
