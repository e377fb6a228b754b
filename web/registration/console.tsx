import {
  BookOpen,
  CalendarDays,
  ClipboardList,
  Gauge,
  ShoppingBasket,
  GraduationCap,
  KeyRound,
  Upload,
  Users,
  UserCog,
} from 'lucide-react';
import type { ReactElement } from 'react';
import { Navigate, Route, Routes, useNavigate } from 'react-router';
import { post } from '../kit/api/request.js';
import { setToken } from '../kit/api/token.js';
import { inWords } from '../kit/display/format.js';
import { NoSuchPage } from '../kit/layout/page.js';
import { type Section, Shell } from '../kit/layout/shell.js';
import { OPERATIONS, operationsRoutes, TroubleBanner } from '../operations/index.js';
import { AccountPage } from './account/account-page.js';
import { AccountsPage } from './account/accounts-page.js';
import { useCaller } from './account/caller.js';
import { PasswordPage } from './account/password-page.js';
import { BasketPage } from './basket/basket-page.js';
import { CoursePage } from './courses/course-page.js';
import { CoursesPage } from './courses/courses-page.js';
import { TeachingPage } from './courses/teaching-page.js';
import { GLOSSARY } from './glossary.js';
import { ImportPage } from './imports/import-page.js';
import { MyCoursesPage } from './students/my-courses-page.js';
import { StudentBanner } from './students/offers.js';
import { StudentPage } from './students/student-page.js';
import { StudentsPage } from './students/students-page.js';
import { OpeningDayPage } from './terms/opening-day-page.js';
import { TermPage } from './terms/term-page.js';
import { TermsPage } from './terms/terms-page.js';

const MY_COURSES = { to: '/my-courses', label: 'My courses', icon: GraduationCap };
const COURSES = { to: '/courses', label: 'Courses', icon: BookOpen };
const BASKET = { to: '/basket', label: 'Basket', icon: ShoppingBasket };
const TEACHING = { to: '/my-rosters', label: 'My rosters', icon: ClipboardList };
const OFFICE = [
  { to: '/students', label: 'Students', icon: Users },
  { to: '/terms', label: 'Terms', icon: CalendarDays },
  { to: '/opening-day', label: 'Opening day', icon: Gauge },
  { to: '/import', label: 'Import', icon: Upload },
];
const ACCOUNTS = { to: '/accounts', label: 'Accounts', icon: UserCog };
const ACCOUNT = {
  title: 'Account',
  links: [{ to: '/password', label: 'Password', icon: KeyRound }],
};

/** Offers each role its own pages. What a caller may do is for the server to judge. */
export function Console(): ReactElement {
  const { accountId, username, roles, studentId, isAdmin, isRegistrar } = useCaller();
  const navigate = useNavigate();
  const teacherId = roles.includes('instructor') ? accountId : null;
  // An instructor with no other role has no use for the catalogue.
  const browses = isRegistrar || studentId !== null;
  const links = [
    studentId ? MY_COURSES : [],
    teacherId ? TEACHING : [],
    browses ? COURSES : [],
    studentId ? BASKET : [],
    isRegistrar ? OFFICE : [],
    isAdmin ? ACCOUNTS : [],
  ].flat();
  const sections: Section[] = [{ title: 'Registration', links }];
  if (isAdmin) sections.push(OPERATIONS);
  if (username) sections.push(ACCOUNT);

  const signOut = (): void => {
    // The request takes the token with it. If it fails, the forgotten token still expires.
    if (username) post('/auth/logout').catch(() => {});
    setToken(null);
    void navigate('/');
  };
  const user = { name: username ?? 'Admin token', role: roles.map(inWords).join(', '), signOut };
  // Students are many, and all come on the same day.
  const head = { address: '/log/head', everyMs: isRegistrar ? 1000 : 2000 };
  const banner = (
    <>
      {isAdmin && <TroubleBanner />}
      {studentId && <StudentBanner studentId={studentId} />}
    </>
  );
  return (
    <Shell sections={sections} head={head} banner={banner} user={user}>
      <Routes>
        <Route index element={<Navigate to={links[0]?.to ?? '/courses'} replace />} />
        <Route path="courses" element={<CoursesPage />} />
        <Route path="courses/:id" element={<CoursePage />} />
        {studentId && <Route path="my-courses" element={<MyCoursesPage studentId={studentId} />} />}
        {studentId && <Route path="basket" element={<BasketPage studentId={studentId} />} />}
        {teacherId && <Route path="my-rosters" element={<TeachingPage accountId={teacherId} />} />}
        {isRegistrar && (
          <>
            <Route path="students" element={<StudentsPage />} />
            <Route path="students/:id" element={<StudentPage />} />
            <Route path="terms" element={<TermsPage />} />
            <Route path="terms/:id" element={<TermPage />} />
            <Route path="opening-day" element={<OpeningDayPage />} />
            <Route path="import" element={<ImportPage />} />
          </>
        )}
        {isAdmin && <Route path="accounts" element={<AccountsPage />} />}
        {isAdmin && <Route path="accounts/:id" element={<AccountPage />} />}
        {isAdmin && operationsRoutes(GLOSSARY)}
        {username && <Route path="password" element={<PasswordPage />} />}
        <Route path="*" element={<NoSuchPage />} />
      </Routes>
    </Shell>
  );
}
