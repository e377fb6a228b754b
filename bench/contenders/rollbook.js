// The whole service as built, driven through Nest's CommandBus.
import { importBuilt, importPackage } from '../harness/build.js';
import { addHistory } from '../harness/history.js';
import { measureRebuild } from '../harness/measure-rebuild.js';
import { COURSE_LIMIT } from '../harness/workload.js';

const { NestFactory } = await importPackage('@nestjs/core');
const { CommandBus, QueryBus } = await importPackage('@nestjs/cqrs');
const { DataSource } = await importPackage('typeorm');
const { AppModule } = await importBuilt('app.module.js');
const { DefineCourse } = await importBuilt('courses/index.js');
const { EventStore, Rebuilds, runInContext } = await importBuilt('index.js');
const { loadSettings } = await importBuilt('platform/index.js');
const { RegisterStudent } = await importBuilt('students/index.js');
const { GetCourseSeats, StudentSubscribed, SubscribeStudent } =
  await importBuilt('subscriptions/index.js');

// What a request with the admin token runs as.
const ADMIN = { actor: 'admin-token', principal: { id: 'admin-token', roles: ['admin'] } };

const environment = (url) => ({
  DATABASE_URL: url,
  ADMIN_TOKEN: 'benchmark-admin-token',
  MAX_COURSES_PER_STUDENT: String(COURSE_LIMIT),
});

export async function open({ url, runConsumers = false }) {
  const module = AppModule.forRoot(loadSettings(environment(url)), { runConsumers });
  const app = await NestFactory.createApplicationContext(module, { logger: ['warn', 'error'] });
  const [commands, queries, store, database] = [CommandBus, QueryBus, EventStore, DataSource].map(
    (token) => app.get(token),
  );
  const send = (command) => runInContext(ADMIN, () => commands.execute(command));

  const rollbook = {
    registerStudent: (id) => send(new RegisterStudent(id, id)),
    defineCourse: (id, capacity) => send(new DefineCourse(id, id, capacity)),
    subscribe: (studentId, courseId) => send(new SubscribeStudent(studentId, courseId)),
    seatsTaken: (id) =>
      runInContext(ADMIN, async () => (await queries.execute(new GetCourseSeats(id))).taken),
    counts: async () => ({
      subscriptions: await database.getRepository('Subscription').count(),
      seats: await database.getRepository('CourseSeats').sum('taken'),
      events: await store.count([{ types: [StudentSubscribed] }]),
    }),
    close: () => app.close(),

    head: () => store.head(),
    recordSubscriptions: (pairs) =>
      runInContext(ADMIN, () =>
        store.append(
          pairs.map(([student, course]) => new StudentSubscribed(student, course, null)),
        ),
      ),
    rebuild: (name) => measureRebuild(app.get(Rebuilds), name),
    addHistory: (events, students) => addHistory(rollbook, events, students),
  };
  return rollbook;
}
