import {
  CancelCourse,
  ChangeCourseCapacity,
  CloseEnrolment,
  DefineCourse,
  GetCourse,
  GetCourses,
  ListCourses,
  OpenEnrolment,
  ReconcileCourse,
  RenameCourse,
} from '../../courses/index.js';
import {
  ExportTermEnrolments,
  GetPastRoster,
  ListTermEnrolments,
  ListCourseHistory,
  ListDailyEnrolment,
  ListStudentHistory,
} from '../../history/index.js';
import {
  ChangeStudent,
  EraseStudent,
  GetStudent,
  GetStudents,
  ListStudents,
  ReconcileStudent,
  RegisterStudent,
  SendWelcomeMail,
  WithdrawStudent,
} from '../../students/index.js';
import {
  ExpireOffer,
  GetCourseSeats,
  GetSeatsOfCourses,
  JoinWaitlist,
  LeaveWaitlist,
  ListCourseSubscriptions,
  ListCourseWaitlist,
  ListStudentSubscriptions,
  ListStudentWaitlist,
  ListSubscriptionsOfCourses,
  ListSubscriptionsOfStudents,
  ListWaitlistsOfCourses,
  ListWaitlistsOfStudents,
  OfferSeats,
  ReleasePlace,
  SubscribeStudent,
  SwapCourse,
  UnsubscribeStudent,
} from '../../subscriptions/index.js';
import { ChangePassword } from '../change-password/change-password.command.js';
import { ResetPassword } from '../change-password/reset-password.command.js';
import { ChangeAccountRoles } from '../change-roles/change-account-roles.command.js';
import { CreateAccount } from '../create-account/create-account.command.js';
import { GetAccount } from '../directory/get-account.query.js';
import { GetCaller } from '../directory/get-caller.query.js';
import { ListAccounts } from '../directory/list-accounts.query.js';
import { DisableAccount } from '../disable-account/disable-account.command.js';
import { EnableAccount } from '../disable-account/enable-account.command.js';
import { LogIn } from '../log-in/log-in.command.js';
import { LogOut } from '../log-out/log-out.command.js';
import { RequestPasswordReset } from '../mailed-links/request-password-reset.js';
import { InspectLink, SetPasswordByLink } from '../mailed-links/use-link.js';
import { GetPersonalData } from '../personal-data/get-personal-data.query.js';
import { GetAccountLink, LinkAccount } from '../provider/link-account.js';
import { GetStudentLogin } from '../student-login/get-student-login.js';
import { InviteAllStudents, InviteStudent } from '../student-login/invite-students.js';
import {
  DisableStudentLogin,
  EnableStudentLogin,
  ResetStudentLogin,
} from '../student-login/manage-student-login.js';
import {
  adminsOnly,
  allow,
  anyone,
  registrars,
  registrarsOrItsInstructors,
  registrarsOrTheirInstructors,
  registrarsOrTheStudent,
  registrarsOrTheStudentIfAllowed,
  registrarsOrTheStudents,
  registrarsOrTheStudentsOrTheirInstructors,
  type Rule,
  signedIn,
  theStudent,
} from './rules.js';
import { TERMS_POLICY } from './terms-policy.js';

/** Who may send what. Admins may send everything, and nobody else what is not listed. */
export const POLICY: ReadonlyMap<unknown, Rule> = new Map([
  ...allow(anyone, [InspectLink, LogIn, RequestPasswordReset, SetPasswordByLink]),
  ...allow(signedIn, [ChangePassword, GetCaller, LogOut]),
  ...allow(signedIn, [GetCourse, GetCourses, GetCourseSeats, GetSeatsOfCourses, ListCourses]),
  ...allow(theStudent, [GetPersonalData]),
  ...TERMS_POLICY,
  ...allow(registrarsOrTheStudentIfAllowed, [ChangeStudent]),
  ...allow(registrarsOrItsInstructors, [
    GetPastRoster,
    ListCourseSubscriptions,
    ListCourseWaitlist,
  ]),
  ...allow(registrarsOrTheirInstructors, [ListSubscriptionsOfCourses, ListWaitlistsOfCourses]),
  ...allow(registrarsOrTheStudentsOrTheirInstructors, [GetStudents]),
  ...allow(registrarsOrTheStudent, [
    GetStudent,
    JoinWaitlist,
    LeaveWaitlist,
    ListStudentHistory,
    ListStudentSubscriptions,
    ListStudentWaitlist,
    SubscribeStudent,
    SwapCourse,
    UnsubscribeStudent,
  ]),
  ...allow(registrarsOrTheStudents, [ListSubscriptionsOfStudents, ListWaitlistsOfStudents]),
  ...allow(registrars, [
    CancelCourse,
    ChangeCourseCapacity,
    DefineCourse,
    ListCourseHistory,
    ExportTermEnrolments,
    ListDailyEnrolment,
    ListTermEnrolments,
    ListStudents,
    ReconcileCourse,
    ReconcileStudent,
    RegisterStudent,
    RenameCourse,
    WithdrawStudent,
  ]),
  ...allow(registrars, [
    DisableStudentLogin,
    EnableStudentLogin,
    GetStudentLogin,
    InviteAllStudents,
    InviteStudent,
    ResetStudentLogin,
  ]),
  ...allow(adminsOnly, [
    ChangeAccountRoles,
    CreateAccount,
    DisableAccount,
    EnableAccount,
    EraseStudent,
    GetAccount,
    GetAccountLink,
    LinkAccount,
    ListAccounts,
    ResetPassword,
  ]),
  // The service sends these to itself.
  ...allow(adminsOnly, [
    CloseEnrolment,
    ExpireOffer,
    OfferSeats,
    OpenEnrolment,
    ReleasePlace,
    SendWelcomeMail,
  ]),
]);
