import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { type CliCall, EventStore, runInContext, SYSTEM } from '../../src/event-sourcing/index.js';
import { DemoCli } from '../../src/imports/demo/demo.cli.js';
import { ImportCli } from '../../src/imports/import-file/import.cli.js';
import { type Service, startService } from '../support/service.js';
import { LIMIT, registrations } from './registrations.js';

let service: Service;
let store: EventStore;
let said: string;
beforeAll(async () => {
  service = await startService({ MAX_COURSES_PER_STUDENT: String(LIMIT) });
  store = service.app.get(EventStore);
});
afterAll(() => service.stop());

function call(args: string[], options = {}, interruptAt = Infinity) {
  const interrupt = new AbortController();
  const update = (done: number) => done >= interruptAt && interrupt.abort();
  return {
    args,
    options,
    cwd: service.settings.dataDir,
    signal: interrupt.signal,
    say: (text: string) => (said = text),
    progress: () => ({ update, stop() {} }),
  } as unknown as CliCall;
}

const asCli = <T>(work: () => T) => runInContext({ principal: SYSTEM }, work);

async function importCsv(kind: string, csv: string, options = {}, interruptAt?: number) {
  await writeFile(join(service.settings.dataDir, 'input.csv'), csv);
  return asCli(() =>
    service.app.get(ImportCli).run(call([kind, 'input.csv'], options, interruptAt)),
  );
}

async function recordsAfter(after: number) {
  const records: any[] = [];
  for await (const record of store.read([], { after })) records.push(record);
  return records;
}

const get = async (path: string) => (await service.http.get(path).expect(200)).body;

// First, while the store is empty.
it('fills an empty store with a demo term, also when interrupted, and no other store', async () => {
  const demo = (interruptAt?: number) =>
    asCli(() => service.app.get(DemoCli).run(call([], {}, interruptAt)));
  await expect(demo(100)).rejects.toThrow('Interrupted');
  const { students, courses, events } = await demo();
  expect((await get('/students?limit=1000')).items).toHaveLength(students);
  expect((await get('/courses')).items).toHaveLength(courses);
  const records = await recordsAfter(0);
  expect(new Set(records.map((record) => record.metadata.source))).toEqual(new Set(['demo']));
  const days = new Set(records.map((record) => record.occurredAt.toISOString().slice(0, 10)));
  expect(days.size).toBeGreaterThan(80);

  await expect(demo()).rejects.toMatchObject({ code: 'store_not_empty' });
  expect(await store.head()).toBe(events);
});

it('gives the result of the rows one by one, across an interruption', async () => {
  const expected = registrations(3000);
  await importCsv('students', expected.students);
  await importCsv('courses', expected.courses);
  const start = await store.head();
  await expect(importCsv('subscriptions', expected.subscriptions, {}, 200)).rejects.toThrow(
    'resume',
  );
  const report = await importCsv('subscriptions', expected.subscriptions);

  expect(report).toMatchObject({ rows: 3000, refused: expected.refusals.length });
  expect(report.resumedAfter).toBeGreaterThan(200);
  expect(report.reasons.course_full).toBe(
    expected.refusals.filter((r) => r.endsWith('full')).length,
  );
  const refused = await readFile(report.refusedFile!, 'utf8');
  expect(refused.match(/^\d+,\w+/gm)).toEqual(expected.refusals);
  const events = (await recordsAfter(start)).map(
    (r) => `${r.type} ${r.event.studentId} ${r.event.courseId}`,
  );
  expect(events).toEqual(expected.events);
});

it('changes nothing for a finished file and says so, unless --again', async () => {
  await importCsv('students', 'student_id,name\n007,James\n');
  await importCsv('courses', 'course_id,name,capacity\n01,Chess,1\n');
  const csv = 'student_id,course_id,status,occurred_at\n007,01,,2024-01-31\n007,01,Dropped,\n';
  const start = await store.head();
  expect(await importCsv('subscriptions', csv)).toMatchObject({ applied: 2, refusedFile: null });
  const [subscribed, dropped] = await recordsAfter(start);
  expect(subscribed).toMatchObject({
    event: { studentId: '007', courseId: '01' },
    occurredAt: new Date('2024-01-31T00:00:00Z'),
    metadata: { actor: 'cli', source: 'import' },
  });
  expect(dropped.occurredAt).toBeUndefined();

  expect(await importCsv('subscriptions', csv)).toMatchObject({
    applied: 0,
    alreadyImported: true,
  });
  expect(said).toMatch(/already imported.*--again/);
  expect(await store.head()).toBe(start + 2);
  expect(await importCsv('subscriptions', csv, { again: true })).toMatchObject({ applied: 2 });
  expect(await store.head()).toBe(start + 4);
});

it('writes refused rows so that they stay text, and can be mended and imported', async () => {
  const first = await importCsv(
    'students',
    'Class list\nNote;Student ID;Name;Email\n@x;-1;"=1+1, ""Zoë""";oops\n;m2;Fine;\n;m3;"Two\nlines";bad\n;m4;A;B;c@example.org\n',
  );
  expect(first).toMatchObject({
    applied: 1,
    reasons: { invalid_input: 3 },
    ignoredColumns: ['Note'],
  });
  const written = await readFile(first.refusedFile!, 'utf8');
  const why = ['invalid_input', expect.stringContaining('e-mail address')];
  expect(parse(written, { bom: true, relax_column_count: true })).toEqual([
    ['line', 'reason', 'message', 'Note', 'Student ID', 'Name', 'Email'],
    ['3', ...why, "'@x", "'-1", `'=1+1, "Zoë"`, 'oops'],
    ['5', ...why, '', 'm3', 'Two\nlines', 'bad'],
    [
      '7',
      'invalid_input',
      expect.stringContaining('more cells'),
      '',
      'm4',
      'A',
      'B',
      'c@example.org',
    ],
  ]);

  const second = await importCsv(
    'students',
    written.replace('oops', 'z@example.org').replace('A,B', 'A B'),
  );
  expect(second).toMatchObject({ applied: 2, refused: 1, ignoredColumns: ['Note'] });
  expect(await get('/students/-1')).toMatchObject({ name: '=1+1, "Zoë"', email: 'z@example.org' });
  expect(await readFile(first.refusedFile!, 'utf8')).toBe(written);
  expect(await readFile(second.refusedFile!, 'utf8')).toMatch(
    /^\ufeffline,reason,message,Note,.*\r\n3,invalid_input,/,
  );
});

it('keeps the refused rows when they cannot be written at first', async () => {
  const csv = 'student_id,name\nk1,Kim\nk2,\n';
  await expect(importCsv('students', csv, { refused: 'input.csv' })).rejects.toThrow(
    'being imported',
  );
  await expect(importCsv('students', csv, { refused: '.' })).rejects.toThrow(
    'could not be written',
  );
  const report = await importCsv('students', csv, { refused: 'kept.csv' });
  expect(report).toMatchObject({ applied: 1, refused: 1, resumedAfter: 2 });
  expect(await readFile(join(service.settings.dataDir, 'kept.csv'), 'utf8')).toContain('k2');
});

it('brings students in line with the file under --update', async () => {
  await importCsv(
    'students',
    'student_id,name,email\nu1,Una,u1@example.org\nu2,Udo,u2@example.org\nu3,Uma,\n',
  );
  const csv =
    'student_id,name,email\nu1,Una B,\nu2,Udo,u2@example.org\nu3,Uma C,U2@example.org\nu4,Uri,u1@example.org\n';
  expect((await importCsv('students', csv)).reasons).toEqual({ student_exists: 3, email_taken: 1 });
  const start = await store.head();
  expect(await importCsv('students', csv, { update: true })).toMatchObject({
    applied: 3,
    reasons: { email_taken: 1 },
  });
  expect((await recordsAfter(start)).map((r) => `${r.type} ${r.event.studentId}`)).toEqual([
    'student.renamed u1',
    'student.email-changed u1',
    'student.registered u4',
  ]);
  await importCsv('students', 'student_id,name\nu2,Udo D\n', { update: true });
  expect(await get('/students/u2')).toMatchObject({ name: 'Udo D', email: 'u2@example.org' });
});

it('brings courses in line with the file under --update, but for their term', async () => {
  const header = 'course_id,name,capacity,term\n';
  await importCsv('courses', `${header}v1,Old,5,a\nv2,Old,5,a\nv3,Old,5,a\n`);
  const csv = `${header}v1,New,7,a\nv2,New,5,b\nv3,Old,5,a\nv4,New,1,\n`;
  expect(await importCsv('courses', csv, { update: true })).toMatchObject({
    applied: 3,
    reasons: { term_fixed: 1 },
  });
  expect(await get('/courses/v1')).toMatchObject({ name: 'New', capacity: 7 });
  expect(await get('/courses/v2')).toMatchObject({ name: 'Old', term: 'a' });
  expect(await get('/courses/v4')).toMatchObject({ term: null });
});

it('refuses a row with U+0000 alone', async () => {
  const report = await importCsv('students', 'student_id,name\nz\0,A\nz2,B\0\nz3,C\n');
  expect(report).toMatchObject({ applied: 1, reasons: { invalid_input: 2 } });
});

it('stores nothing of a file with a fault at its end, or with dates in doubt', async () => {
  const start = await store.head();
  await expect(importCsv('students', 'student_id,name\nq1,Quin\nq2,"Quo\n')).rejects.toThrow(
    'line 3',
  );
  const csv = 'student_id,course_id,occurred_at\n007,01,01/02/2024\n';
  await expect(importCsv('subscriptions', csv)).rejects.toThrow('--date-order');
  await expect(importCsv('teachers', csv)).rejects.toThrow('students, courses, subscriptions');
  expect(await store.head()).toBe(start);

  await importCsv('subscriptions', csv, { dateOrder: 'mdy' });
  expect((await recordsAfter(start))[0].occurredAt).toEqual(new Date('2024-01-02T00:00:00Z'));
});
