import { AppModule } from '../../src/app.module.js';
import { CourseDefined } from '../../src/courses/index.js';
import { Scenario } from '../../src/event-sourcing/testing/index.js';
import { SERVICE_MIGRATIONS } from '../../src/platform/database/migrate.js';
import { loadSettings, Settings } from '../../src/platform/index.js';
import { StudentRegistered } from '../../src/students/index.js';
import { SeatOffered, StudentSubscribed, WaitlistJoined } from '../../src/subscriptions/index.js';

// Histories for the service's plays. The course is "maths" unless another is named.

export const NOW = new Date('2030-01-01T00:00:00Z');

export const inMs = (ms: number) => new Date(+NOW + ms);

export const settings = (env: Record<string, string>) => ({
  provide: Settings,
  useValue: loadSettings(env),
});

/** The whole service, with its sagas and read models. */
export const startScenario = (env: Record<string, string> = {}) =>
  Scenario.start({
    imports: [AppModule],
    providers: [settings(env)],
    dataSource: { schema: 'rollbook', ...SERVICE_MIGRATIONS },
    now: NOW,
  });

export const registered = (...studentIds: string[]) =>
  studentIds.map((id) => new StudentRegistered(id, id));

export function course(fields: Partial<CourseDefined> = {}) {
  const { courseId = 'maths', capacity = 1, term = 'spring', opensAt, closesAt } = fields;
  return new CourseDefined(courseId, courseId, capacity, term, opensAt, closesAt);
}

export const seated = (studentId: string, courseId = 'maths', term: string | null = 'spring') =>
  new StudentSubscribed(studentId, courseId, term);

export const waiting = (...studentIds: string[]) =>
  studentIds.map((id) => new WaitlistJoined(id, 'maths'));

export const offered = (studentId: string, msLeft = 1) => [
  ...waiting(studentId),
  new SeatOffered(studentId, 'maths', inMs(msLeft).toISOString()),
];
