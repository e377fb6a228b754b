import { createHash } from 'node:crypto';
import { DefineCourse } from '../../courses/index.js';
import { RegisterStudent } from '../../students/index.js';
import { SubscribeStudent, UnsubscribeStudent } from '../../subscriptions/index.js';
import type { Step } from '../lane-feeder.js';

const DAY_MS = 86_400_000;
const TERM_DAYS = 112;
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

export const DEMO_STUDENTS = GIVEN_NAMES.length * FAMILY_NAMES.length;
export const DEMO_COURSES = SUBJECTS.length * 2;

/** A term that ends now. The commands and their order never vary, so a cut-off run can resume. */
export function demoTerm(now: Date): Step[] {
  const steps: (Step & { day: number })[] = [];
  const add = (day: number, command: Step['command']): void => {
    steps.push({ day, command, occurredAt: new Date(now.getTime() - (TERM_DAYS - day) * DAY_MS) });
  };

  const courseIds = [101, 201].flatMap((level) =>
    SUBJECTS.map((subject) => {
      const courseId = `${subject.slice(0, 4).toUpperCase()}-${level}`;
      const capacity = 40 + 10 * Math.floor(6 * draw(courseId));
      add(0, new DefineCourse(courseId, `${subject} ${level}`, capacity, TERM));
      return courseId;
    }),
  );

  const names = FAMILY_NAMES.flatMap((family) => GIVEN_NAMES.map((given) => `${given} ${family}`));
  for (const [index, name] of names.entries()) {
    const studentId = `S${String(index + 1).padStart(4, '0')}`;
    // Powers of a draw crowd the first weeks and the first courses, as a real term does.
    const joined = 40 * draw(studentId, 'joined') ** 2;
    add(joined, new RegisterStudent(studentId, name, `${studentId.toLowerCase()}@example.org`));
    const choices = [1, 2, 3].map((n) => Math.floor(DEMO_COURSES * draw(studentId, n) ** 1.5));
    for (const courseId of courseIds.filter((_, place) => choices.includes(place))) {
      const subscribed = joined + 50 * draw(studentId, courseId) ** 3;
      add(subscribed, new SubscribeStudent(studentId, courseId));
      if (draw(studentId, courseId, 'drops') > 0.12) continue;
      const dropped = subscribed + (TERM_DAYS - subscribed) * draw(studentId, courseId, 'when');
      add(dropped, new UnsubscribeStudent(studentId, courseId));
    }
  }
  return steps.sort((one, other) => one.day - other.day);
}

/** A number from 0 up to 1 that looks random, and depends only on its arguments. */
function draw(...about: (string | number)[]): number {
  return createHash('sha256').update(about.join()).digest().readUInt32BE() / 2 ** 32;
}
