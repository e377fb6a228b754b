import { createHash } from 'node:crypto';
import { DefineCourse, DefineTerm, type Meeting, type WantedFields } from '../../courses/index.js';
import {
  PlaceHold,
  RegisterStudent,
  ReinstateStudent,
  WithdrawStudent,
} from '../../students/index.js';
import {
  JoinWaitlist,
  RegisterCourses,
  SetAllowance,
  SubscribeStudent,
} from '../../subscriptions/index.js';
import type { Step } from '../lane-feeder.js';

const DAY_MS = 86_400_000;
/** How long ago the story began. Days count from then. */
const TODAY = 112;
const OPENING = 3;
const TERM = 'demo';

const words = (list: string): string[] => list.split(' ');
const GIVEN_NAMES = words(
  'Amara Ben Chloé Dmitri Elif Farid Greta Hana Ivan Jun Kofi Lucía Mei Noor Oskar Priya Quinn Rosa Sami Tomás',
);
const FAMILY_NAMES = words(
  'Abbott Banerjee Costa Dubois Eriksen Fischer García Haddad Ito Jansen Kowalski Lindqvist Mensah Novak Okafor Petrov Quintero Rossi Sato Tanaka Ueda Varga Walsh Yılmaz Zhang',
);
const SUBJECTS = words(
  'Algebra Astronomy Biology Chemistry Drawing Economics History Music Philosophy Physics Programming Statistics',
);
const LECTURES = [101, 201].flatMap((level) =>
  SUBJECTS.map((subject) => ({
    courseId: `${subject.slice(0, 4).toUpperCase()}-${level}`,
    name: `${subject} ${level}`,
  })),
);
const WITH_LABS = ['BIOL-101', 'CHEM-101'];
const LABS = ['A', 'B'];
const SEMINAR = 'SEMI-301';
const SEMINAR_SEATS = 6;

export const DEMO_STUDENTS = GIVEN_NAMES.length * FAMILY_NAMES.length;
export const DEMO_COURSES = LECTURES.length + WITH_LABS.length * LABS.length + 1;

type Dated = [day: number, command: Step['command']];
type Calendar = (day: number) => Date;

/**
 * A term that is still open. The commands and their order never vary, so a cut-off run can resume.
 * The rules refuse some of them, as they would some of a real term's.
 */
export function demoTerm(now: Date): Step[] {
  const timeOf: Calendar = (day) => new Date(now.getTime() - (TODAY - day) * DAY_MS);
  return [...catalogue(timeOf), ...students(timeOf), ...registrarsDesk()]
    .sort(([one], [other]) => one - other)
    .map(([day, command]) => ({ command, occurredAt: timeOf(day) }));
}

function* catalogue(timeOf: Calendar): Iterable<Dated> {
  const dateOf = (day: number): string => timeOf(day).toISOString().slice(0, 10);
  const term = new DefineTerm(TERM, {
    name: 'Demo term',
    timeZone: 'America/New_York',
    opensAt: timeOf(OPENING).toISOString(),
    dropUntil: dateOf(TODAY - 14),
    addUntil: dateOf(TODAY + 30),
    withdrawUntil: dateOf(TODAY + 45),
    endsAt: dateOf(TODAY + 60),
    maxCredits: 15,
  });
  yield [0, term];
  const define = (id: string, name: string, seats: number, fields: WantedFields): Dated => [
    0,
    new DefineCourse(id, name, seats, TERM, fields),
  ];
  for (const [index, { courseId, name }] of LECTURES.entries()) {
    const capacity = 40 + 10 * Math.floor(6 * draw(courseId));
    const meetings = [
      meeting(index % 2 ? ['tue', 'thu'] : ['mon', 'wed'], 8 + ((index >> 1) % 10)),
    ];
    const lab = WITH_LABS.includes(courseId) ? `${courseId} lab` : undefined;
    const sectionOf = lab && courseId;
    yield define(courseId, name, capacity, { credits: 3, meetings, sectionOf, requires: lab });
    for (const [slot, letter] of (lab ? LABS : []).entries()) {
      const fields = { credits: 1, meetings: [meeting(['fri'], 9 + 2 * slot)] };
      const section = { ...fields, sectionOf: lab, requires: courseId };
      yield define(`${courseId}-${letter}`, `${name}, lab ${letter}`, capacity / 2, section);
    }
  }
  const seminar = { credits: 2, meetings: [meeting(['fri'], 15)], waitlistLimit: 10 };
  yield define(SEMINAR, 'Honours seminar', SEMINAR_SEATS, seminar);
}

function* students(timeOf: Calendar): Iterable<Dated> {
  const names = FAMILY_NAMES.flatMap((family) => GIVEN_NAMES.map((given) => `${given} ${family}`));
  for (const [index, name] of names.entries()) {
    const studentId = idOf(index + 1);
    const isSenior = index < 20;
    // Powers of a draw crowd the first weeks and the first courses, as a real term does.
    const joined = isSenior ? 1 : OPENING + 40 * draw(studentId, 'joined') ** 2;
    yield [joined, new RegisterStudent(studentId, name, `${studentId.toLowerCase()}@example.org`)];
    const own = { opensAt: timeOf(joined).toISOString(), maxCredits: 18 };
    if (isSenior) yield [joined, new SetAllowance(TERM, studentId, own)];
    const choices = [1, 2, 3].map((n) => Math.floor(LECTURES.length * draw(studentId, n) ** 1.5));
    for (const { courseId } of LECTURES.filter((_, place) => choices.includes(place))) {
      const lab = `${courseId}-${LABS[index % LABS.length]}`;
      const courseIds = WITH_LABS.includes(courseId) ? [courseId, lab] : [courseId];
      const added = joined + 50 * draw(studentId, courseId) ** 3;
      yield [added, new RegisterCourses(studentId, { add: courseIds })];
      if (draw(studentId, courseId, 'drops') > 0.12) continue;
      const dropped = added + (TODAY - added) * draw(studentId, courseId, 'when');
      yield [dropped, new RegisterCourses(studentId, { drop: courseIds })];
    }
  }
}

/** A full seminar with a line and an override, two holds, and a student who left and came back. */
function* registrarsDesk(): Iterable<Dated> {
  for (let n = 1; n <= SEMINAR_SEATS + 4; n++) {
    yield [2, new (n <= SEMINAR_SEATS ? SubscribeStudent : JoinWaitlist)(idOf(n), SEMINAR)];
  }
  const waiver = {
    waive: ['course_full', 'student_course_limit'] as const,
    reason: 'Needs it to graduate this term',
  };
  yield [2, new RegisterCourses(idOf(11), { add: [SEMINAR], ...waiver })];
  yield [100, new PlaceHold(idOf(12), 'fees', 'Tuition is overdue. Please see the bursar.')];
  yield [105, new PlaceHold(idOf(13), 'advising', 'Meet your adviser before you add a course.')];
  yield [108, new WithdrawStudent(idOf(14))];
  yield [110, new ReinstateStudent(idOf(14))];
}

function idOf(student: number): string {
  return `S${String(student).padStart(4, '0')}`;
}

function meeting(days: Meeting['days'], hour: number): Meeting {
  const hours = String(hour).padStart(2, '0');
  return { days, start: `${hours}:00`, end: `${hours}:50` };
}

/** A number from 0 up to 1 that looks random, and depends only on its arguments. */
function draw(...about: (string | number)[]): number {
  return createHash('sha256').update(about.join()).digest().readUInt32BE() / 2 ** 32;
}
