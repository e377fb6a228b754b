import request from 'supertest';
import { type Registrar, startRegistrar } from '../service/registrar.js';
import { mailboxIn } from '../support/mailbox.js';
import { startProvider, type TestProvider } from '../support/provider.js';

const CANVAS = {
  students: `user_id,login_id,password,first_name,last_name,email,status
    0071,ann,hunter2,Ann,Lee,ann@example.org,active
    0072,bo,,Bo,Wu,bo@example.org,active
    0073,cy,,Cy,Young,cy@example.org,active`,
  'courses?capacity=30': `course_id,short_name,long_name,account_id,term_id,status
    GEO,G1,"Rocks, Maps",A1,FA,active
    ART,A1,Drawing,A1,FA,active`,
};
const ENROLMENTS = `course_id,user_id,role,section_id,status
  GEO,0071,student,,active
  GEO,0073,student,,active
  ART,0073,teacher,,active`;

let provider: TestProvider;
let first: Registrar;
let second: Registrar;

beforeAll(async () => {
  provider = await startProvider();
  first = await startRegistrar(provider.env);
  second = await startRegistrar();
}, 120_000);
afterAll(() => Promise.all([first.stop(), second.stop(), provider.stop()]));

const upload = async ({ http }: Registrar, kind: string, csv: string) =>
  (await http.post(`/imports/${kind}`).type('text/csv').send(csv).expect(200)).body;

async function setUp(college: Registrar) {
  const term = { termId: 'FA', name: 'Fall', timeZone: 'America/Chicago' };
  expect(await college.post('/terms', term)).toBe('201');
  for (const [kind, csv] of Object.entries(CANVAS)) {
    expect(await upload(college, kind, csv)).toMatchObject({ format: 'Canvas', refused: 0 });
  }
}

async function seatsOf({ get }: Registrar) {
  const idsIn = async (courseId: string) =>
    (await get(`/courses/${courseId}/subscriptions`)).items.map((row: any) => row.studentId);
  return { ART: await idsIn('ART'), GEO: await idsIn('GEO') };
}

it("goes from an empty store and Canvas's files to a term that a second store can load", async () => {
  await setUp(first);
  expect(await upload(first, 'subscriptions', ENROLMENTS)).toMatchObject({
    applied: 2,
    skipped: 1,
  });
  const post = (path: string, body: object) => request(first.url).post(path).send(body);

  expect(await first.post('/students/0071/login/invitation')).toBe('200');
  await first.settle();
  const mail = await mailboxIn(first.settings.dataDir)();
  expect(mail).toMatchObject([{ to: 'ann@example.org' }]);
  const [{ secret }] = mail as any;
  const { username } = (await post('/auth/link', { secret }).expect(200)).body;
  await post('/auth/link/password', { secret, password: 'a long password' }).expect(200);
  const ann = (await post('/auth/login', { username, password: 'a long password' })).body;

  provider.users.set('bo', { student_id: '0072' });
  const bo = await provider.logIn('bo');

  const register = (studentId: string, token: string, change: object) =>
    post(`/students/${studentId}/registrations`, change).auth(token, { type: 'bearer' });
  await register('0071', ann.token, { add: ['ART'], drop: ['GEO'] }).expect(200);
  await register('0072', bo.token!, { add: ['ART', 'GEO'] }).expect(200);
  const seats = { ART: ['0071', '0072'], GEO: ['0072', '0073'] };
  expect(await seatsOf(first)).toEqual(seats);

  const { text } = await first.http.get('/terms/FA/enrolments.csv?format=canvas').expect(200);
  await setUp(second);
  expect(await upload(second, 'subscriptions', text)).toMatchObject({ rows: 5, refused: 0 });
  expect(await seatsOf(second)).toEqual(seats);
});
