/** `student` is the student whom the request is about, `other` is another, `nobody` has no token. */
export const CALLERS = ['admin', 'registrar', 'student', 'other', 'nobody'] as const;
export type Caller = (typeof CALLERS)[number];

const ADMINS: Caller[] = ['admin'];
const STAFF: Caller[] = [...ADMINS, 'registrar'];
const OWNER: Caller[] = [...STAFF, 'student'];
const SIGNED_IN: Caller[] = [...OWNER, 'other'];
const ANYONE: Caller[] = [...SIGNED_IN, 'nobody'];

export const PASSWORD = 'a long password';
const ada = { studentId: 'ada' };

/** Who gets through each route, and its body (text is CSV). `:studentId` is ada, and `:courseId` is maths. */
export const ROUTES: Record<string, [Caller[], (object | string)?]> = {
  'GET /health/live': [ANYONE],
  'GET /health/ready': [ANYONE],
  'GET /openapi.json': [ANYONE],
  'POST /auth/login': [ANYONE, { username: 'other', password: PASSWORD }],
  'POST /auth/logout': [SIGNED_IN],
  'POST /auth/password': [SIGNED_IN, { currentPassword: PASSWORD, newPassword: PASSWORD }],
  'GET /auth/me': [SIGNED_IN],
  'GET /auth/methods': [ANYONE],
  'GET /auth/oidc/login': [ANYONE],
  'GET /auth/oidc/callback': [ANYONE],
  'POST /auth/oidc/session': [ANYONE],
  'POST /auth/password-resets': [ANYONE, { username: 'other' }],
  'POST /auth/link': [ANYONE, { secret: 'x' }],
  'POST /auth/link/password': [ANYONE, { secret: 'x', password: PASSWORD }],

  'POST /invitations': [STAFF],
  'GET /students/:studentId/login': [STAFF],
  'POST /students/:studentId/login/invitation': [STAFF],
  'POST /students/:studentId/login/reset': [STAFF],
  'POST /students/:studentId/login/disabling': [STAFF],
  'POST /students/:studentId/login/enabling': [STAFF],

  'POST /accounts': [ADMINS, { username: 'new', password: PASSWORD, roles: ['admin'] }],
  'GET /accounts': [ADMINS],
  'GET /accounts/:accountId': [ADMINS],
  'POST /accounts/:accountId/roles': [ADMINS, { roles: ['admin'] }],
  'POST /accounts/:accountId/password': [ADMINS, { password: PASSWORD }],
  'POST /accounts/:accountId/disabling': [ADMINS],
  'POST /accounts/:accountId/enabling': [ADMINS],
  'GET /accounts/:accountId/link': [ADMINS],
  'POST /accounts/:accountId/link': [ADMINS, { subject: 'x' }],
  'DELETE /accounts/:accountId/link': [ADMINS],

  'POST /students': [STAFF, { ...ada, name: 'Ada' }],
  'GET /students': [STAFF],
  'GET /students/:studentId': [OWNER],
  'PATCH /students/:studentId': [OWNER, { name: 'Ada L.' }],
  'POST /students/:studentId/withdrawal': [STAFF],
  'GET /students/:studentId/personal-data': [[...ADMINS, 'student']],
  'GET /students/:studentId/subscriptions': [OWNER],
  'GET /students/:studentId/waitlist': [OWNER],
  'POST /students/:studentId/swaps': [OWNER, { fromCourseId: 'maths', toCourseId: 'art' }],

  'POST /courses': [STAFF, { name: 'Art', capacity: 1 }],
  'GET /courses': [SIGNED_IN],
  'GET /courses/:courseId': [SIGNED_IN],
  'PATCH /courses/:courseId': [STAFF, { name: 'Mathematics' }],
  'POST /courses/:courseId/capacity': [STAFF, { capacity: 2 }],
  'POST /courses/:courseId/cancellation': [STAFF],
  'GET /instructors/:accountId/courses': [STAFF],
  'GET /opening-day': [STAFF],
  'POST /terms': [STAFF, { termId: 'spring', name: 'Spring', timeZone: 'UTC' }],
  'GET /terms': [SIGNED_IN],
  'GET /terms/:termId': [SIGNED_IN],
  'PATCH /terms/:termId': [STAFF, { maxCredits: 18 }],
  'PUT /terms/:termId/students/:studentId': [STAFF, { maxCredits: 21 }],
  'GET /terms/:termId/students/:studentId': [OWNER],
  'GET /students/:studentId/terms': [OWNER],
  'POST /students/:studentId/holds': [STAFF, { reason: 'Fees' }],
  'GET /students/:studentId/holds': [OWNER],
  'DELETE /students/:studentId/holds/:holdId': [STAFF],
  'POST /students/:studentId/registrations': [OWNER, { add: ['art'] }],
  'POST /students/:studentId/reinstatement': [STAFF],
  'GET /courses/:courseId/seats': [SIGNED_IN],
  'GET /courses/:courseId/subscriptions': [STAFF],
  'POST /courses/:courseId/subscriptions': [OWNER, ada],
  'DELETE /courses/:courseId/subscriptions/:studentId': [OWNER],
  'GET /courses/:courseId/waitlist': [STAFF],
  'POST /courses/:courseId/waitlist': [OWNER, ada],
  'DELETE /courses/:courseId/waitlist/:studentId': [OWNER],

  'GET /students/:studentId/history': [OWNER],
  'GET /courses/:courseId/history': [STAFF],
  'GET /terms/:termId/enrolments': [STAFF],
  'GET /terms/:termId/enrolments.csv': [STAFF],
  'GET /courses/:courseId/enrolment': [STAFF],

  'GET /log/head': [SIGNED_IN],
  'GET /names': [STAFF],
  'GET /instructors': [STAFF],
  'GET /students/:studentId/timeline': [OWNER],
  'GET /courses/:courseId/timeline': [STAFF],
  'GET /catalogue': [SIGNED_IN],
  'GET /catalogue/:courseId': [SIGNED_IN],
  'GET /students/:studentId/overview': [OWNER],
  'GET /courses/:courseId/roster': [STAFF],
  'GET /courses/:courseId/roster.csv': [STAFF],
  'GET /courses/:courseId/roster/waitlist': [STAFF],
  'POST /imports/:kind': [STAFF, 'student_id,name\ncy,Cy\n'],
  'GET /past-imports': [STAFF],
  'GET /past-imports/:importId': [STAFF],
  'GET /past-imports/:importId/refused.csv': [STAFF],

  'GET /admin/events': [ADMINS],
  'GET /admin/events/count': [ADMINS],
  'GET /admin/events/tail': [ADMINS],
  'GET /admin/events/tags': [ADMINS],
  'GET /admin/events/types': [ADMINS],
  'GET /admin/events/:event': [ADMINS],
  'GET /admin/events/:event/causes': [ADMINS],
  'GET /admin/events/:event/effects': [ADMINS],
  'GET /admin/consumers': [ADMINS],
  'POST /admin/consumers/boot': [ADMINS],
  'POST /admin/consumers/run': [ADMINS],
  'GET /admin/consumers/:name': [ADMINS],
  'GET /admin/consumers/:name/parked': [ADMINS],
  'POST /admin/consumers/:name/pause': [ADMINS],
  'POST /admin/consumers/:name/resume': [ADMINS],
  'POST /admin/consumers/:name/retry': [ADMINS],
  'POST /admin/consumers/:name/skip': [ADMINS],
  'POST /admin/consumers/:name/retire': [ADMINS],
  'DELETE /admin/consumers/:name': [ADMINS],
  'GET /admin/projections': [ADMINS],
  'GET /admin/projections/:name': [ADMINS],
  'POST /admin/projections/:name/rebuild': [ADMINS],
  'POST /admin/projections/:name/verify': [ADMINS],
  'GET /admin/commands': [ADMINS],
  'POST /admin/commands': [
    ADMINS,
    { name: 'leave-waitlist', payload: { ...ada, courseId: 'maths' } },
  ],
  'GET /admin/queries': [ADMINS],
  'POST /admin/queries': [ADMINS, { name: 'get-student', payload: ada }],
  'GET /admin/scheduled': [ADMINS],
  'POST /admin/scheduled/retry': [ADMINS],
  'POST /admin/scheduled/:id/retry': [ADMINS],
  'DELETE /admin/scheduled/:id': [ADMINS],
  'GET /admin/throughput': [ADMINS],
  'GET /admin/schema': [ADMINS],
  'GET /admin/schema/migrate': [ADMINS],
  'POST /admin/schema/migrate': [ADMINS],
  'GET /admin/schema/drop': [ADMINS],
  'POST /admin/schema/drop': [ADMINS, { confirm: 'another' }],
  'GET /admin/export': [ADMINS],
  'POST /admin/import': [ADMINS, 'not an export'],
  'GET /metrics': [ADMINS],

  // Last, since it takes the student's account with it.
  'POST /students/:studentId/erasure': [ADMINS],
};

const BOTH = '(studentId: "ada", courseId: "maths") { position }';
const ofAda = (fields: string) => `{ student(id: "ada") { ${fields} } }`;
const ofMaths = (fields: string) => `{ course(id: "maths") { ${fields} } }`;

/** Who gets each root field, and each field that leads to another query. */
export const OPERATIONS: Record<string, [Caller[], string]> = {
  'Query.me': [SIGNED_IN, '{ me { roles } }'],
  'Query.course': [SIGNED_IN, ofMaths('name')],
  'Query.courses': [SIGNED_IN, '{ courses { items { name } } }'],
  'Query.student': [OWNER, ofAda('name')],
  'Query.students': [STAFF, '{ students { items { name } } }'],
  'Query.studentHistory': [
    OWNER,
    '{ studentHistory(studentId: "ada") { items { occurredAt data } } }',
  ],
  'Query.courseHistory': [STAFF, '{ courseHistory(courseId: "maths") { items { type } } }'],
  'Query.termEnrolments': [STAFF, '{ termEnrolments(termId: "fall") { items { status } } }'],
  'Query.dailyEnrolment': [
    STAFF,
    '{ dailyEnrolment(courseId: "maths") { items { day enrolled } } }',
  ],
  'Course.seats': [SIGNED_IN, ofMaths('seats { taken }')],
  'Course.subscriptions': [STAFF, ofMaths('subscriptions { items { studentId } }')],
  'Course.waitlist': [STAFF, ofMaths('waitlist { items { studentId } }')],
  'Student.subscriptions': [OWNER, ofAda('subscriptions { items { courseId } }')],
  'Student.waitlist': [OWNER, ofAda('waitlist { items { courseId } }')],
  'CourseSubscription.course': [OWNER, ofAda('subscriptions { items { course { name } } }')],
  'CourseSubscription.student': [OWNER, ofAda('subscriptions { items { student { name } } }')],
  'WaitlistPlace.course': [OWNER, ofAda('waitlist { items { course { name } } }')],
  'WaitlistPlace.student': [OWNER, ofAda('waitlist { items { student { name } } }')],
  'Subscription.courseSeats': [
    SIGNED_IN,
    'subscription { courseSeats(courseId: "maths") { taken } }',
  ],

  'Query.studentLogin': [STAFF, '{ studentLogin(studentId: "ada") { status } }'],
  'Mutation.inviteAllStudents': [STAFF, 'mutation { inviteAllStudents { invited } }'],
  'Mutation.inviteStudent': [STAFF, 'mutation { inviteStudent(studentId: "eve") { position } }'],
  'Mutation.resetStudentLogin': [
    STAFF,
    'mutation { resetStudentLogin(studentId: "eve") { position } }',
  ],
  'Mutation.disableStudentLogin': [
    STAFF,
    'mutation { disableStudentLogin(studentId: "eve") { position } }',
  ],
  'Mutation.enableStudentLogin': [
    STAFF,
    'mutation { enableStudentLogin(studentId: "eve") { position } }',
  ],
  'Query.term': [SIGNED_IN, '{ term(id: "spring") { name } }'],
  'Query.terms': [SIGNED_IN, '{ terms { items { name } } }'],
  'Query.holds': [OWNER, '{ holds(studentId: "ada") { items { reason } } }'],
  'Query.studentTerm': [OWNER, '{ studentTerm(termId: "spring", studentId: "ada") { credits } }'],
  'Query.studentTerms': [OWNER, '{ studentTerms(studentId: "ada") { items { credits } } }'],
  'StudentTerm.term': [OWNER, '{ studentTerms(studentId: "ada") { items { term { name } } } }'],
  'Query.taughtCourses': [STAFF, '{ taughtCourses(accountId: "x") { items { name } } }'],
  'Course.meetings': [SIGNED_IN, ofMaths('meetings { days }')],
  'Query.openingDay': [STAFF, '{ openingDay { registrationsPerMinute } }'],
  'OpeningDay.refusals': [STAFF, '{ openingDay { refusals { rule } } }'],
  'OpeningDay.fullestCourses': [STAFF, '{ openingDay { fullestCourses { taken } } }'],
  'OpeningDay.longestLines': [STAFF, '{ openingDay { longestLines { waiting } } }'],
  'Mutation.defineTerm': [
    STAFF,
    'mutation { defineTerm(termId: "spring", name: "Spring", timeZone: "UTC") { position } }',
  ],
  'Mutation.changeTerm': [
    STAFF,
    'mutation { changeTerm(termId: "spring", maxCredits: 9) { position } }',
  ],
  'Mutation.setAllowance': [
    STAFF,
    'mutation { setAllowance(termId: "spring", studentId: "ada", maxCredits: 9) { position } }',
  ],
  'Mutation.changeCourse': [
    STAFF,
    'mutation { changeCourse(courseId: "maths", credits: 3) { position } }',
  ],
  'ChangeCourseResult.clashes': [
    STAFF,
    'mutation { changeCourse(courseId: "maths", meetings: [{ days: [mon], start: "09:00", end: "10:00" }]) { clashes { studentId } } }',
  ],
  'Mutation.placeHold': [
    STAFF,
    'mutation { placeHold(studentId: "ada", holdId: "fees", reason: "Fees") { holdId } }',
  ],
  'Mutation.liftHold': [
    STAFF,
    'mutation { liftHold(studentId: "ada", holdId: "fees") { position } }',
  ],
  'Mutation.reinstateStudent': [
    STAFF,
    'mutation { reinstateStudent(studentId: "ada") { position } }',
  ],
  'Mutation.registerCourses': [
    OWNER,
    'mutation { registerCourses(studentId: "ada", add: ["art"]) { position } }',
  ],
  'Mutation.registerStudent': [
    STAFF,
    'mutation { registerStudent(studentId: "ada", name: "Ada") { position } }',
  ],
  'Mutation.changeStudent': [
    OWNER,
    'mutation { changeStudent(studentId: "ada", name: "Ada") { position } }',
  ],
  'Mutation.defineCourse': [
    STAFF,
    'mutation { defineCourse(name: "Art", capacity: 1) { position } }',
  ],
  'Mutation.renameCourse': [
    STAFF,
    'mutation { renameCourse(courseId: "maths", name: "Sums") { position } }',
  ],
  'Mutation.changeCourseCapacity': [
    STAFF,
    'mutation { changeCourseCapacity(courseId: "maths", capacity: 3) { position } }',
  ],
  'Mutation.subscribeStudent': [OWNER, `mutation { subscribeStudent${BOTH} }`],
  'Mutation.unsubscribeStudent': [OWNER, `mutation { unsubscribeStudent${BOTH} }`],
  'Mutation.swapCourse': [
    OWNER,
    'mutation { swapCourse(studentId: "ada", fromCourseId: "maths", toCourseId: "art") { position } }',
  ],
  'Mutation.joinWaitlist': [OWNER, `mutation { joinWaitlist${BOTH} }`],
  'Mutation.leaveWaitlist': [OWNER, `mutation { leaveWaitlist${BOTH} }`],
  'Mutation.cancelCourse': [STAFF, 'mutation { cancelCourse(courseId: "maths") { position } }'],
  'Mutation.eraseStudent': [ADMINS, 'mutation { eraseStudent(studentId: "eve") { position } }'],
  'Mutation.withdrawStudent': [
    STAFF,
    'mutation { withdrawStudent(studentId: "ada") { position } }',
  ],
};
