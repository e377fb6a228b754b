// Writes test/releases/VERSION.sql: a small store made by the built service, for later releases to open.
// Until that version is released, --replace makes its dump again.
import 'reflect-metadata';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AppModule } from '../dist/app.module.js';
import { allEventTypes } from '../dist/event-sourcing/events/event-types.js';
import { hashPassword } from '../dist/identity/credentials/password-hash.js';
import { Consumers, ScheduledCommands } from '../dist/index.js';
import { startHttpService } from '../dist/platform/http/http-service.js';
import { loadSettings } from '../dist/platform/index.js';
import { createLog } from '../dist/platform/logging/json-logger.js';
import { VERSION } from '../dist/platform/version.js';
import { findProgram, queryOnce, startPostgres } from '../test/support/local-server.js';

const FILE = new URL(`../test/releases/${VERSION}.sql`, import.meta.url);
const ADMIN_TOKEN = 'a-token-for-the-dump';
const MASTER_KEY = 'the-master-key-of-the-dump';
const PASSWORD = 'a password of the dump';
assert(
  !existsSync(FILE) || process.argv.includes('--replace'),
  `The dump of ${VERSION} exists, and a released one never changes. If it is unreleased, add --replace.`,
);

let time = '2029-12-31T12:00:00Z';
const server = await startPostgres({ fsync: 'off', timezone: 'UTC' });
const folder = mkdtempSync(join(tmpdir(), 'rollbook-dump-'));
// Linking an account does not call the provider, so nothing need listen at these addresses.
const signIn = {
  PUBLIC_URL: 'http://127.0.0.1:3000',
  OIDC_ISSUER: 'http://127.0.0.1:3001',
  OIDC_CLIENT_ID: 'rollbook',
};
const env = {
  PORT: '0',
  DATABASE_URL: server.url,
  DATA_DIR: folder,
  ADMIN_TOKEN,
  MASTER_KEY,
  ...signIn,
};
const options = { clock: { now: () => new Date(time) }, runConsumers: false };
const { app, url, drain } = await startHttpService(
  AppModule.forRoot(loadSettings(env), options),
  createLog('error', { buffered: false }),
);

async function send(method, path, body, { token = ADMIN_TOKEN, key, status } = {}) {
  const headers = { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' };
  if (key) headers['Idempotency-Key'] = key;
  const response = await fetch(url + path, { method, headers, body: JSON.stringify(body) });
  const answer = await response.json();
  assert(status ? response.status === status : response.ok, `${path}: ${answer.detail}`);
  return answer;
}
const post = (...call) => send('POST', ...call);

async function settle() {
  while ((await app.get(Consumers).catchUp()) || (await app.get(ScheduledCommands).runDue()));
}

async function addStudentsAndCourses() {
  for (const studentId of ['s1', 's2', 's3', 's4', 's5', 's6']) {
    const student = { studentId, name: `Student ${studentId}`, email: `${studentId}@example.org` };
    await post('/students', student, { key: `register-${studentId}` });
  }
  await send('PATCH', '/students/s1', { name: 'Stüdent Ône', email: 'one@example.org' });

  const define = (courseId, capacity, fields) =>
    post('/courses', { courseId, name: courseId, capacity, ...fields });
  await define('maths', 1, { term: 'spring' });
  await define('art', 5, { opensAt: '2029-12-31T13:00:00Z', closesAt: '2030-02-01T00:00:00Z' });
  await define('latin', 5, { closesAt: '2029-12-31T13:00:00Z' });
  await define('chess', 5);
  await send('PATCH', '/courses/maths', { name: 'Mathematics' });
  await post('/courses/maths/capacity', { capacity: 2 });

  for (const pair of ['maths s1', 'maths s2', 'latin s5', 'latin s6', 'chess s1']) {
    const [courseId, studentId] = pair.split(' ');
    await post(`/courses/${courseId}/subscriptions`, { studentId });
  }
  for (const studentId of ['s3', 's4', 's5']) await post('/courses/maths/waitlist', { studentId });
  await send('DELETE', '/courses/maths/waitlist/s5');
  await send('DELETE', '/courses/maths/subscriptions/s2');
  await post('/courses/chess/cancellation');
}

async function addAccounts() {
  const create = (username, studentId) =>
    post('/accounts', { username, password: PASSWORD, roles: ['student'], studentId });
  const { accountId } = await create('one', 's1');
  await create('six', 's6');
  await post(`/accounts/${accountId}/roles`, { roles: ['student', 'registrar'] });
  await post(`/accounts/${accountId}/disabling`);
  await post('/auth/login', { username: 'one', password: PASSWORD }, { status: 401 });
  await post(`/accounts/${accountId}/enabling`);
  await post(`/accounts/${accountId}/password`, { password: PASSWORD });

  // Only a hash of a lower cost is made again at a login.
  const cheap = await hashPassword(PASSWORD, { ln: 4, r: 8, p: 1 });
  const update = 'UPDATE rollbook.credentials SET password_hash = $1 WHERE account_id = $2';
  await queryOnce(server.url, update, [cheap, accountId]);
  const { token } = await post('/auth/login', { username: 'one', password: PASSWORD });
  await post('/auth/logout', undefined, { token });
}

async function addTerm() {
  const term = { termId: 'fall', name: 'Fall', timeZone: 'America/New_York', maxCredits: 4 };
  await post('/terms', { ...term, addUntil: '2030-01-20', endsAt: '2030-06-01' });
  await send('PATCH', '/terms/fall', { name: 'Fall 2030' });
  await send('PUT', '/terms/fall/students/s2', { maxCredits: 6 });

  const define = (courseId, start, end) =>
    post('/courses', {
      courseId,
      name: courseId,
      capacity: 5,
      term: 'fall',
      credits: 3,
      meetings: [{ days: ['mon'], start, end }],
    });
  await define('physics', '09:00', '10:00');
  await define('poetry', '10:00', '11:00');
  await define('pottery', '09:30', '10:00');
  await send('PATCH', '/courses/pottery', { credits: 0.5 });
  const add = ['physics', 'poetry'];
  await post('/students/s1/registrations', { add, waive: ['credit_limit'], reason: 'To graduate' });
  await post('/students/s2/registrations', { add: ['physics'] });

  await post('/students/s3/holds', { holdId: 'fees', reason: 'Unpaid fees' });
  await post('/students/s3/holds', { holdId: 'books', reason: 'Overdue books' });
  await send('DELETE', '/students/s3/holds/books');
  await post('/students', { studentId: 's7', name: 'Student s7' });
  await post('/students/s7/withdrawal');
  await post('/students/s7/reinstatement');
}

async function addSignIn() {
  const staff = { username: 'staff', roles: ['registrar'], subject: 'a-former-subject' };
  const { accountId } = await post('/accounts', staff);
  await post(`/accounts/${accountId}/link`, { subject: 'a-subject' });
  await post('/students/s2/login/invitation');
  await post('/students/s3/login/invitation');
  await post('/students/s3/login/disabling');
  const four = { username: 'four', password: PASSWORD, roles: ['student'], studentId: 's4' };
  await post('/accounts', four);
  await post('/students/s4/login/reset');
}

async function importStudents() {
  const headers = { Authorization: `Bearer ${ADMIN_TOKEN}`, 'Content-Type': 'text/csv' };
  const body = 'studentId,name\ns8,Student s8\n';
  const response = await fetch(`${url}/imports/students`, { method: 'POST', headers, body });
  assert(response.ok, await response.text());
}

try {
  await addStudentsAndCourses();
  await addAccounts();
  await addTerm();
  await addSignIn();
  await importStudents();
  await post('/students/s6/erasure');
  time = '2029-12-31T14:00:00Z';
  await settle();
  // Left for the sagas of the release that opens the dump.
  await post('/students/s5/withdrawal');

  const stored = await queryOnce(server.url, 'SELECT DISTINCT type FROM rollbook.events');
  const declared = allEventTypes().map(({ name }) => name);
  assert.deepEqual(stored.map(({ type }) => type).sort(), declared.sort());

  const flags = ['--schema=rollbook', '--no-owner', '--no-privileges', '--rows-per-insert=1000'];
  const dump = execFileSync(findProgram('pg_dump'), [...flags, server.url], { encoding: 'utf8' });
  // Without psql's own commands, any client can run it.
  writeFileSync(FILE, dump.replace(/^(--|\\(un)?restrict ).*\n/gm, '').replace(/\n{3,}/g, '\n\n'));
} finally {
  await drain();
  await app.close();
  await server.stop();
  rmSync(folder, { recursive: true });
}
