import {
  ChangeCourse,
  ChangeTerm,
  DefineTerm,
  GetTerm,
  ListTaughtCourses,
  ListTerms,
} from '../../courses/index.js';
import { LiftHold, ListHolds, PlaceHold, ReinstateStudent } from '../../students/index.js';
import {
  GetOpeningDay,
  GetStudentTerm,
  ListClashes,
  ListStudentTerms,
  RegisterCourses,
  SetAllowance,
} from '../../subscriptions/index.js';
import {
  allow,
  registrars,
  registrarsOrTheAccount,
  registrarsOrTheStudent,
  registrarsOrTheStudentWithNoWaiver,
  signedIn,
} from './rules.js';

/** The part of the policy about running a term. */
export const TERMS_POLICY = [
  ...allow(signedIn, [GetTerm, ListTerms]),
  ...allow(registrarsOrTheAccount, [ListTaughtCourses]),
  ...allow(registrarsOrTheStudent, [GetStudentTerm, ListHolds, ListStudentTerms]),
  ...allow(registrarsOrTheStudentWithNoWaiver, [RegisterCourses]),
  ...allow(registrars, [
    ChangeCourse,
    ChangeTerm,
    DefineTerm,
    GetOpeningDay,
    LiftHold,
    ListClashes,
    PlaceHold,
    ReinstateStudent,
    SetAllowance,
  ]),
];
