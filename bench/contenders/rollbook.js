// The whole service as built in dist/, driven through Nest's CommandBus.
import 'reflect-metadata';
import { NestFactory } from '@nestjs/core';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { DataSource } from 'typeorm';
import { AppModule } from '../../dist/app.module.js';
import { DefineCourse } from '../../dist/courses/index.js';
import { EventStore, Rebuilds, runInContext } from '../../dist/index.js';
import { loadSettings } from '../../dist/platform/index.js';
import { RegisterStudent } from '../../dist/students/index.js';
import {
  GetCourseSeats,
  StudentSubscribed,
  SubscribeStudent,
} from '../../dist/subscriptions/index.js';
import { addHistory } from '../harness/history.js';
import { measureRebuild } from '../harness/measure-rebuild.js';
import { COURSE_LIMIT } from '../harness/workload.js';

// What a request with the admin token runs as.
const ADMIN = { actor: 'admin-token', principal: { id: 'admin-token', roles: ['admin'] } };

export const environment = (url) => ({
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
