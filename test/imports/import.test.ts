import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { EnrolmentOpened } from '../../src/courses/index.js';
import { type CliCall, EventStore, runInContext, SYSTEM } from '../../src/event-sourcing/index.js';
import { DemoCli } from '../../src/imports/demo/demo.cli.js';
import { ImportCli } from '../../src/imports/import-file/import.cli.js';
import { type Service, startService } from '../support/service.js';
import { until } from '../support/until.js';
import { LIMIT, registrations } from './registrations.js';
import { until } from '../support/until.js';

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

async function importCsv(kind: string, csv: string | Buffer, options = {}, interruptAt?: number) {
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
  // The service itself records the openings, and releases the seats of the student who withdrew.
  const isReaction = ({ type, event }: any) =>
    type === 'course.enrolment-opened' || event.reason === 'student_withdrawn';
  const ofDemo = async () => (await recordsAfter(0)).filter((record) => !isReaction(record));
  const records = await ofDemo();
  expect(events).toBeGreaterThanOrEqual(records.length);
  expect(new Set(records.map((record) => record.metadata.source))).toEqual(new Set(['demo']));
  const days = new Set(records.map((record) => record.occurredAt.toISOString().slice(0, 10)));
  expect(days.size).toBeGreaterThan(80);
  expect(records.map(({ type }) => type)).toEqual(
    expect.arrayContaining([
      'term.allowance-set',
      'student.hold-placed',
      'student.rules-waived',
      'student.reinstated',
      'waitlist.joined',
    ]),
  );
  expect((await get('/courses/BIOL-101-A/seats')).taken).toBeGreaterThan(0);

  await expect(demo()).rejects.toMatchObject({ code: 'store_not_empty' });
  expect(await ofDemo()).toHaveLength(records.length);
  await until(async () => (await store.count([{ types: [EnrolmentOpened] }])) === courses);
  await until(async () => (await get('/students/S0014/subscriptions')).items.length === 0);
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

const seatsOf = async (courseId: string) =>
  (await get(`/courses/${courseId}/subscriptions`)).items.map((row: any) => row.studentId);
const warningsOf = (report: { warnings: { code: string }[] }) =>
  report.warnings.map(({ code }) => code);

describe("another system's files", () => {
  // Each has the students Ann Lee and Bo Wu, a course in which Ann alone has a seat, and a teacher.
  it.each([
    {
      format: 'Canvas',
      students:
        'user_id,login_id,password,first_name,last_name,email,status\n#1,a,hunter2,Ann,Lee,,active\n#2,b,,Bo,Wu,,active',
      courses: 'course_id,short_name,long_name,term_id,status\n#c,GEO,"Rocks, Maps",T,active',
      subscriptions:
        'course_id,user_id,role,section_id,status\n#c,#1,student,,active\n#c,#t,ta,,active\n#c,#2,student,,active\n#c,#2,student,,deleted\n#c,#2,student,,inactive',
    },
    {
      format: 'OneRoster',
      students:
        'sourcedId,status,role,username,givenName,familyName,password\n#1,,student,a,Ann,Lee,hunter2\n#2,,student,b,Bo,Wu,',
      courses: 'sourcedId,status,title,courseSourcedId,termSourcedIds\n#c,,"Rocks, Maps",GEO,T',
      subscriptions:
        'sourcedId,status,classSourcedId,userSourcedId,role\ne1,,#c,#1,student\ne2,,#c,#t,teacher\ne3,tobedeleted,#c,#2,student',
    },
    {
      format: 'Moodle',
      students: 'username,password,firstname,lastname\n#1,hunter2,Ann,Lee\n#2,,Bo,Wu',
      courses: 'shortname,fullname,category\n#c,"Rocks, Maps",1',
      subscriptions:
        'username,course1,role1,course2,type2,enrolstatus2\n#1,,,#c,1,0\n#t,#c,editingteacher,,,\n#2,,,#c,,1',
    },
    {
      format: 'School Data Sync',
      students:
        'SIS ID,School SIS ID,Username,Password,First Name,Last Name\n#1,9,a,hunter2,Ann,Lee\n#2,9,b,,Bo,Wu',
      courses: 'SIS ID,School SIS ID,Section Name,Course Name\n#c,9,"Rocks, Maps",Geology',
      subscriptions: 'Section SIS ID,SIS ID\n#c,#1',
      skipped: 0,
    },
  ])('import from $format', async ({ format, skipped = 1, ...files }) => {
    const id = format[0]!;
    const run = (kind: keyof typeof files) =>
      importCsv(kind, files[kind].replaceAll('#', id), { capacity: '30' });
    expect(await run('students')).toMatchObject({ format, applied: 2, refused: 0 });
    expect(await run('courses')).toMatchObject({ format, applied: 1, refused: 0 });
    expect(await run('subscriptions')).toMatchObject({ format, skipped, refused: 0 });
    expect(await get(`/students/${id}1`)).toMatchObject({ name: 'Ann Lee' });
    expect(await get(`/courses/${id}c`)).toMatchObject({ name: 'Rocks, Maps', capacity: 30 });
    expect(await seatsOf(`${id}c`)).toEqual([`${id}1`]);
  });

  it('keep their passwords out of refused rows, also where cells have slipped', async () => {
    const report = await importCsv(
      'students',
      `user_id,role,last_name,Password,first_name,email,status
       p0,teacher,Lee,hunter2,Ann,,active
       p1,,Lee,hunter2,Ann,no address,active
       p2,,Lee, Jr,hunter2,Ann,,active
       p3,Lee,hunter2,Ann,,active
       p4,,Lee,hunter2,Ann,,deleted`,
    );
    expect(report).toMatchObject({ rows: 5, skipped: 1, refused: 4 });
    const refused = await readFile(report.refusedFile!, 'utf8');
    expect(refused).toContain('p1,,Lee,,Ann,no address');
    expect(refused + JSON.stringify(report) + said).not.toContain('hunter2');
    const short = 'user_id,last_name,password,first_name\np6,hunter2,Ann\n';
    expect(await importCsv('students', short)).toMatchObject({ applied: 0, refused: 1 });
    await expect(importCsv('students', 'a1,hunter2,a@example.org\n')).rejects.toThrow(
      /^There is no header/,
    );
    await expect(
      importCsv('students', 'student_id,password\np5,hunter2\n', { column: ['name=password'] }),
    ).rejects.toThrow('never read');
  });

  it('change nothing about a file that has our own columns, unless --column is given', async () => {
    const csv = 'student_id,name,first_name,role\nr1,Own Name,Other,teacher\n';
    expect(await importCsv('students', csv, { column: ['role=role'] })).toMatchObject({
      skipped: 1,
      applied: 0,
    });
    expect(warningsOf(await importCsv('students', csv))).toEqual(['role_ignored']);
    expect(await get('/students/r1')).toMatchObject({ name: 'Own Name' });
  });

  it('are read by --column, which the message for a missing column shows', async () => {
    const csv = 'Nr,First Name,Last Name\n="00101",Ada,King\n';
    await expect(importCsv('students', csv)).rejects.toThrow(
      /Nr, First Name, Last Name.*--column student_id=/,
    );
    await expect(importCsv('students', csv, { column: ['id=Nr'] })).rejects.toThrow(
      'student_id, name',
    );
    await importCsv('students', csv, { column: ['student_id=Nr'] });
    expect(await get('/students/00101')).toMatchObject({ name: 'Ada King' });
  });
});

it('shows in a dry run how rows are read and which have bad fields, and stores nothing', async () => {
  const csv =
    'student_id,course_id,occurred_at\n007,nowhere,31 Jan 2024\n,01,\n007,01,2062-01-01\n';
  const before = [await store.head(), await get('/past-imports')];
  expect(await importCsv('subscriptions', csv, { dryRun: true })).toMatchObject({
    ...{ dryRun: true, rows: 3, applied: 0, refused: 2, refusedFile: null },
    preview: [
      { line: 2, outcome: 'valid', values: { occurred_at: '2024-01-31T00:00:00.000Z' } },
      { outcome: 'refused', message: expect.stringContaining('student_id is empty') },
      { outcome: 'refused', message: expect.stringContaining('in the future') },
    ],
  });
  expect(said).toMatch(/nowhere.*Line 4.*rules were not tried/s);
  expect([await store.head(), await get('/past-imports')]).toEqual(before);
  expect(await importCsv('subscriptions', csv)).toMatchObject({
    alreadyImported: false,
    refused: 3,
  });
});

it.each([
  ['Łukasz Wałęsa', 'windows-1250', '£ukasz Wa³êsa'],
  ['Ayşe Yıldız', 'windows-1254', 'Ayþe Yýldýz'],
  ['José Muñoz', 'macintosh', 'JosŽ Mu–oz'],
])('warns that it guessed the encoding of %s in %s', async (name, encoding, misread) => {
  const csv = iconv.encode(`student_id,name\n${'e0,Plain\n'.repeat(12)}e1,${name}\n`, encoding);
  expect(warningsOf(await importCsv('students', csv, { dryRun: true }))).toEqual([
    'encoding_guessed',
  ]);
  expect(said).toContain(`"${misread}" on line 14`);
  expect(await importCsv('students', csv, { dryRun: true, encoding })).toMatchObject({
    warnings: [],
    preview: [...Array(10).fill({}), { line: 14, values: { name } }],
  });
});

it('warns of terms and sections that differ only in spelling', async () => {
  await importCsv(
    'courses',
    'course_id,name,capacity,term,section_of,requires\nw1,A,1,Fall,LAB,\nw2,B,1,fall,,Lab\n',
  );
  expect(said).toMatch(/Warning.*"fall" on line 3.*"Fall".*\nWarning.*"Lab".*"LAB"/);
});

it('refuses a row that is too long again, after a spreadsheet has padded its header', async () => {
  const first = await importCsv('students', 'student_id,name\no1,Smith, Jane\n');
  const padded = (await readFile(first.refusedFile!, 'utf8')).replace('name\r\n', 'name,\r\n');
  expect(await importCsv('students', padded)).toMatchObject({ refused: 1 });
  await importCsv('students', padded.replace('Smith,Jane', '"Smith, Jane",'));
  expect(await get('/students/o1')).toMatchObject({ name: 'Smith, Jane' });
});

it('says when later imports changed the rows of a file that comes again', async () => {
  const a = 'student_id,name\nab1,First\nab2,Same\n';
  await importCsv('students', a, { update: true });
  await importCsv('students', 'student_id,name\no1,Another student\n', { update: true });
  expect((await importCsv('students', a, { update: true })).warnings).toEqual([]);
  await importCsv('students', 'student_id,name\nab1,Second\n', { update: true });
  await importCsv('students', a, { update: true });
  expect(said).toMatch(/Later imports changed 1 of its rows.*--again/);
  await importCsv('students', a, { update: true, again: true });
  expect(await get('/students/ab1')).toMatchObject({ name: 'First' });
  expect((await importCsv('students', a, { update: true })).warnings).toEqual([]);
});

it("keeps an upload's refused rows when asked, with its separator, until an erasure", async () => {
  const upload = async (query: string, csv: string) =>
    (await service.http.post(`/imports/students?${query}`).type('text/csv').send(csv).expect(200))
      .body;
  const unkept = await upload('', 'student_id;name\nab2;Unkept\n');
  await service.http.get(`/past-imports/${unkept.importId}/refused.csv`).expect(404);

  const { importId } = await upload('keep=true&fileName=a.csv', 'student_id;name\nab2;Lee, Zoë\n');
  const { items, next } = await get('/past-imports?limit=1');
  expect(items).toMatchObject([
    { importId, fileName: 'a.csv', status: 'finished', report: { refused: 1 } },
  ]);
  expect((await get(`/past-imports?after=${next}`)).items[0].importId).toBe(unkept.importId);
  expect((await get(`/past-imports/${importId}`)).refusedRows).toMatchObject([
    { line: 2, cells: ['ab2', 'Lee, Zoë'] },
  ]);
  const { text } = await service.http.get(`/past-imports/${importId}/refused.csv`).expect(200);
  expect(text).toMatch(/^\ufeffline;reason;message;student_id;name\r\n2;.*;ab2;"Lee, Zoë"\r\n$/);

  await service.http.post('/students/ab2/erasure').expect(200);
  expect(await get(`/past-imports/${importId}`)).toMatchObject({
    report: { refused: 1 },
    refusedRows: [],
  });
});

it('finishes an upload that is to be kept, though its sender has gone', async () => {
  const csv = `student_id,name\n${'ab1,Again\n'.repeat(2000)}`;
  const upload = service.http.post('/imports/students?keep=true&fileName=left').type('text/csv');
  upload.send(csv).catch(() => {});
  const latest = async () => (await get('/past-imports?limit=1')).items[0];
  await until(async () => (await latest()).fileName === 'left');
  upload.abort();
  await until(async () => (await latest()).status !== 'running');
  expect(await latest()).toMatchObject({ status: 'finished', report: { refused: 2000 } });
});

describe('a past term in New York', () => {
  const file = async (path: string) => (await service.http.get(path).expect(200)).text;
  const standing = async (query = '') =>
    (await get(`/terms/NY/enrolments${query}`)).items.map(
      (row: any) => `${row.courseId} ${row.studentId} ${row.status}`,
    );

  beforeAll(async () => {
    const dates = { opensAt: '2024-01-02', addUntil: '2024-01-31', dropUntil: '2024-02-15' };
    const ends = { withdrawUntil: '2024-04-01', endsAt: '2024-05-31' };
    const term = { termId: 'NY', name: 'Spring', timeZone: 'America/New_York', ...dates, ...ends };
    await service.http.post('/terms').send(term).expect(201);
    await importCsv('students', 'student_id,name\nn1,One\nn2,Two\nn3,Three\nn4,Four\n');
  });

  it("takes its courses' new fields, and warns of those that it cannot read", async () => {
    const header = 'course_id,name,capacity,term,Credits,Meetings,Section of,Requires\n';
    const report = await importCsv(
      'courses',
      `${header}ny-a,Lecture,9,NY,"3,5",MWF 9:00-9:50,,LAB\nny-b,Lab,9,NY,0,R 2-5pm,LAB,\nny-c,Odd,9,NY,1-3,often,,\n`,
    );
    expect(report).toMatchObject({ applied: 3 });
    expect(warningsOf(report)).toEqual(['column_unread', 'column_unread']);
    expect(await get('/courses/ny-a')).toMatchObject({
      credits: 3.5,
      meetings: [{ days: ['mon', 'wed', 'fri'], start: '09:00', end: '09:50' }],
      requires: 'LAB',
    });
    expect(await get('/courses/ny-c')).toMatchObject({ credits: null, meetings: [] });
    const parts =
      'course_id,name,capacity,Days,Start Time,End Time\nny-b,Lab,9,T,1:00 PM,3:00 PM\n';
    await importCsv('courses', parts, { update: true });
    expect((await get('/catalogue?day=tue&q=ny-')).items).toMatchObject([
      { courseId: 'ny-b', credits: 0, sectionOf: 'LAB', meetings: [{ start: '13:00' }] },
    ]);
  });

  it('judges each row at its own time, in the zone of the term', async () => {
    const times = 'student_id,term,opens_at\nn1,NY,1 Jan 2024 8:00 AM\nn1,none,2024-01-01\n';
    expect((await importCsv('priority-times', times)).reasons).toEqual({ term_not_found: 1 });
    const report = await importCsv(
      'subscriptions',
      `student_id,course_id,status,occurred_at
       n1,ny-b,active,2024-01-01 07:59
       n1,ny-b,active,2024-01-01 08:00
       n1,ny-a,active,2024-01-02
       n2,ny-b,active,2024-01-31 23:30
       n3,ny-b,active,2024-01-31 14:00
       n3,ny-b,dropped,2024-01-30
       n3,ny-b,dropped,2024-01-31
       n4,ny-b,active,2024-02-01
       n2,ny-b,dropped,2062-02-16
       n2,ny-b,dropped,2024-02-16`,
    );
    expect((await readFile(report.refusedFile!, 'utf8')).match(/^\d+,\w+/gm)).toEqual([
      '2,enrolment_closed',
      '7,invalid_input',
      '9,enrolment_closed',
      '10,invalid_input',
    ]);
    expect((await get('/courses/ny-b/enrolment')).items).toEqual([
      { day: '2024-01-01', subscribed: 1, unsubscribed: 0, enrolled: 1 },
      { day: '2024-01-31', subscribed: 2, unsubscribed: 1, enrolled: 2 },
      { day: '2024-02-16', subscribed: 0, unsubscribed: 1, enrolled: 1 },
    ]);
  });

  it('tells who was enrolled on a given day', async () => {
    const now = ['ny-a n1 enrolled', 'ny-b n1 enrolled', 'ny-b n2 withdrawn', 'ny-b n3 dropped'];
    expect(await standing()).toEqual(now);
    expect(await standing('?asOf=2024-01-01')).toEqual(['ny-b n1 enrolled']);
    expect(await standing('?asOf=2024-01-01T13:00:00Z')).toEqual(['ny-b n1 enrolled']);
    expect(await standing('?asOf=2024-01-01T12:59:59Z')).toEqual([]);
    expect(await standing('?asOf=2024-01-31')).toContain('ny-b n2 enrolled');
    expect(await standing('?asOf=2024-02-15')).toContain('ny-b n2 enrolled');
    const { next } = await get('/terms/NY/enrolments?limit=2');
    expect(await standing(`?after=${next}`)).toEqual(now.slice(2));
    expect(await file('/courses/ny-b/roster.csv?asOf=2024-02-15')).toBe(
      '\ufeffstudent_id,name,email,course_id\r\nn1,One,,ny-b\r\nn2,Two,,ny-b\r\n',
    );
    await service.http.get('/terms/none/enrolments').expect(404);
    for (const path of [
      '/terms/NY/enrolments',
      '/terms/NY/enrolments.csv',
      '/courses/ny-b/roster.csv',
    ]) {
      for (const query of ['asOf=soon', 'asOf=2024-01-01&asOf=2024-01-02']) {
        await service.http.get(`${path}?${query}`).expect(400);
      }
    }
  });

  it.each([
    ['asOf=2024-01-01', '\ufeffstudent_id,course_id,status n1,ny-b,enrolled'],
    [
      'format=canvas',
      'course_id,user_id,role,status ny-b,n1,student,active ny-b,n2,student,inactive ny-b,n3,student,deleted ny-a,n1,student,active',
    ],
    [
      'format=moodle',
      'username,course1,role1,enrolstatus1 n1,ny-b,student,0 n2,ny-b,student,1 n3,ny-b,student,1 n1,ny-a,student,0',
    ],
  ])('is exported with %s', async (query, lines) => {
    expect(await file(`/terms/NY/enrolments.csv?${query}`)).toBe(
      `${lines} `.replaceAll(' ', '\r\n'),
    );
  });
});

it('places holds, also from a mended file, which has two columns named reason', async () => {
  const first = await importCsv(
    'holds',
    'Student ID,Reason,Hold ID\nn4,Unpaid fees,fees\nn44,Library,\n',
  );
  expect(first).toMatchObject({ applied: 1, reasons: { student_not_found: 1 } });
  await importCsv('holds', (await readFile(first.refusedFile!, 'utf8')).replace(',n44,', ',n4,'));
  const { items } = await get('/students/n4/holds');
  expect(items.map(({ reason }: any) => reason).sort()).toEqual(['Library', 'Unpaid fees']);
});
