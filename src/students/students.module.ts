import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { StudentsController } from './api/students.controller.js';
import { ChangeStudentHandler } from './change-student/change-student.handler.js';
import { EmailChangeAudit } from './change-student/email-change-audit.handler.js';
import { GetStudentHandler } from './directory/get-student.handler.js';
import { ListStudentsHandler } from './directory/list-students.handler.js';
import { StudentRows } from './directory/student-rows.js';
import { Student } from './directory/student.entity.js';
import { StudentsProjector } from './directory/students.projector.js';
import { EraseStudentHandler } from './erase-student/erase-student.handler.js';
import { ReconcileStudentHandler } from './reconcile-student/reconcile-student.handler.js';
import { RegisterStudentHandler } from './register-student/register-student.handler.js';
import { StudentHashes } from './student-hashes.js';
import { SendWelcomeMailHandler } from './welcome/send-welcome-mail.handler.js';
import { WithdrawStudentHandler } from './withdraw-student/withdraw-student.handler.js';
import { WelcomeSaga } from './welcome/welcome.saga.js';
import { GetStudentsHandler } from './directory/get-students.handler.js';
import { HoldsController } from './api/holds.controller.js';
import { LiftHoldHandler } from './holds/lift-hold.js';
import { ListHoldsHandler } from './holds/list-holds.js';
import { PlaceHoldHandler } from './holds/place-hold.js';
import { ReinstateStudentHandler } from './withdraw-student/reinstate-student.js';
import { StudentMetrics } from './student-metrics.handler.js';

@Module({
  imports: [TypeOrmModule.forFeature([Student])],
  controllers: [StudentsController, HoldsController],
  providers: [
    GetStudentsHandler,
    ChangeStudentHandler,
    EmailChangeAudit,
    EraseStudentHandler,
    GetStudentHandler,
    ListStudentsHandler,
    StudentsProjector,
    ReconcileStudentHandler,
    RegisterStudentHandler,
    StudentHashes,
    StudentMetrics,
    StudentRows,
    SendWelcomeMailHandler,
    WithdrawStudentHandler,
    WelcomeSaga,
    PlaceHoldHandler,
    LiftHoldHandler,
    ListHoldsHandler,
    ReinstateStudentHandler,
  ],
  exports: [StudentHashes],
})
export class StudentsModule {}
