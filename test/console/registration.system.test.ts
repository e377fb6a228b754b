import { readFile } from 'node:fs/promises';
import iconv from 'iconv-lite';
import type { BrowserContextOptions, Page } from 'playwright-core';
import {
  button,
  confirm,
  describeInBrowser,
  expectAccessible,
  link,
  PHONE,
  useBrowser,
} from '../support/browser.js';
import { ADMIN_TOKEN, type Service, startService } from '../support/service.js';

const password = 'a long password';
const MARKUP = '<img src=x onerror=alert(1)><b>Art</b>';
const ODD_ID = 'a/b %2F?#é';

describeInBrowser('the registration console', () => {
  const open = useBrowser();
  let service: Service;
  const post = (path: string, body: object) => service.http.post(path).send(body).expect(201);
  const get = async (path: string) => (await service.http.get(path).expect(200)).body;
  const row = (page: Page, text: string) => page.getByRole('row').filter({ hasText: text });

  async function signIn(username: string, path = '', options?: BrowserContextOptions) {
    const page = await open(`${service.url}/console${path}`, options);
    await page.getByLabel('User name').fill(username);
    await page.getByLabel('Password').fill(password);
    await page.keyboard.press('Enter');
    await page.locator('.shell').waitFor();
    return page;
  }

  beforeAll(async () => {
    service = await startService({ MAX_COURSES_PER_STUDENT: '1' });
    for (const name of ['Ada', 'Bob', 'Cy'])
      await post('/students', { studentId: name.toLowerCase(), name });
    await post('/courses', { courseId: 'maths', name: 'Mathematics', capacity: 1 });
    await post('/courses', { courseId: ODD_ID, name: MARKUP, capacity: 5 });
    await post('/courses/maths/subscriptions', { studentId: 'bob' });
    await post('/accounts', { username: 'ada', password, roles: ['student'], studentId: 'ada' });
    await post('/accounts', { username: 'rex', password, roles: ['registrar'] });
  });
  afterAll(() => service.stop());

  it('takes a student on a phone from a full course to an accepted offer', async () => {
    const page = await signIn('ada', '/courses', PHONE);
    await page.getByRole('searchbox').fill('MATH');
    await row(page, 'Art').waitFor({ state: 'detached' });
    await row(page, 'Mathematics').getByText('Full').waitFor();
    expect(page.url()).toContain('search=MATH');
    await expectAccessible(page);

    await button(page, 'Join waitlist Mathematics').click();
    await page.getByText('Number 1 in line').waitFor();
    await button(page, 'Menu').click();
    expect(await page.getByRole('navigation').getByRole('link').allInnerTexts()).toEqual([
      'My courses',
      'Courses',
      'Basket',
      'Password',
    ]);
    await link(page, 'My courses').click();

    await service.http.delete('/courses/maths/subscriptions/bob').expect(200);
    await page.getByText('A seat in Mathematics is held for you').waitFor();
    await page.getByText(/Accept it by .* \(47 hours left\)/).waitFor();
    await expectAccessible(page);
    await button(page, 'Accept seat Mathematics').click();
    await button(page, 'Drop Mathematics').waitFor();
    expect(await get('/courses/maths/seats')).toMatchObject({ taken: 1, offered: 0, waiting: 0 });

    await link(page, 'Find a course').click();
    await button(page, `Subscribe ${MARKUP}`).click();
    await page
      .getByText('That would be more courses than one term allows. The limit is 1')
      .waitFor();
    await button(page, 'Dismiss').click();
    await button(page, `Swap in ${MARKUP}`).click();
    await page.getByLabel('Course to give up').selectOption('maths');
    await confirm(page, 'Swap');
    await button(page, `Drop ${MARKUP}`).click();
    await confirm(page, 'Drop course');
    expect((await get('/students/ada/subscriptions')).items).toEqual([]);
  });

  it("fits a student's course list on a tablet and on a small laptop", async () => {
    const opensAt = '2100-12-24T10:00:00Z';
    await post('/courses', { courseId: 'music', name: 'Music', capacity: 100, opensAt });
    await post('/courses', { courseId: 'greek', name: 'Greek', capacity: 1, term: 'summer' });
    await post('/courses/greek/subscriptions', { studentId: 'bob' });
    await post('/courses/greek/waitlist', { studentId: 'ada' });
    const page = await signIn('ada', '/courses');
    await button(page, 'Leave waitlist Greek').waitFor();

    for (const width of [740, 1030, 1280]) {
      await page.setViewportSize({ width, height: 800 });
      await expectAccessible(page);
      const table = await page.getByRole('table').boundingBox();
      const card = await page.locator('.card:has(table)').boundingBox();
      expect(table!.width).toBeLessThanOrEqual(card!.width);
    }
    await service.http.delete('/courses/greek/waitlist/ada').expect(200);
  });

  it("shows a registrar an import's refused rows, and pages through the rest", async () => {
    const page = await signIn('rex', '/import');
    const good = Array.from({ length: 30 }, (_, n) => `s${n + 10},Student ${n}\n`).join('');
    const csv = `student_id,name\nada,Ada again\nnameless,\n${good}`.replaceAll(',', ';');
    const buffer = iconv.encode(csv.replace('Student 0', 'Łukasz Wałęsa'), 'windows-1250');
    await page
      .getByLabel('CSV file')
      .setInputFiles({ name: 'intake.csv', mimeType: 'application/vnd.ms-excel', buffer });
    await row(page, '£ukasz Wa³êsa').waitFor();
    await page.getByLabel('Encoding').selectOption('windows-1250');
    await row(page, 'Łukasz Wałęsa').waitFor();
    await expectAccessible(page);
    await button(page, 'Import').click();
    await page.getByText('intake.csv: 30 rows applied.').waitFor();
    await page.reload();
    await link(page, 'intake.csv').click();
    await page.getByText('intake.csv: 30 rows applied.').waitFor();
    expect(await row(page, 'Ada again').innerText()).toMatch(/^2\s+Student exists/);
    expect(await row(page, 'nameless').innerText()).toMatch(/^3\s+Invalid input\s+name is empty/);
    await expectAccessible(page);

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button(page, 'Download refused rows').click(),
    ]);
    expect(await readFile(await download.path(), 'utf8')).toMatch(
      /^\ufeffline;reason;message;student_id;name\r\n2;student_exists/,
    );

    await link(page, 'Students').click();
    await button(page, 'Next').click();
    await link(page, 'Student 29').waitFor();
    await page.reload();
    await link(page, 'Student 29').waitFor();
    await expectAccessible(page);
    await button(page, 'Previous').click();
    await link(page, 'Ada').click();
    await page.getByText('Not on any waitlist').waitFor();
    await expectAccessible(page);
  });

  it('lets a registrar run a course by keyboard, and download its roster', async () => {
    const page = await signIn('rex');
    await button(page, 'New course').press('Enter');
    await expectAccessible(page);
    for (const text of ['Latin', '12']) {
      await page.keyboard.type(text);
      await page.keyboard.press('Tab');
    }
    await page.getByLabel('Course id').fill('maths');
    await page.keyboard.press('Enter');
    await page.getByRole('alert').getByText('Another course already has this id.').waitFor();
    await page.getByLabel('Course id').fill('latin');
    await page.keyboard.press('Enter');
    await page.getByText('Nobody has a seat').waitFor();
    expect(await get('/courses/latin')).toMatchObject({ name: 'Latin', capacity: 12 });

    await button(page, 'Add student').press('Enter');
    await page.keyboard.type('cy\n');
    await link(page, 'Cy').waitFor();
    await page.locator('[aria-valuetext^="1 enrolled"]').press('ArrowLeft');
    await page.locator('[aria-valuetext^="0 enrolled"]').waitFor();
    await expectAccessible(page);

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button(page, 'Download CSV').press('Enter'),
    ]);
    expect(download.suggestedFilename()).toBe('roster-latin.csv');
    expect(await readFile(await download.path(), 'utf8')).toContain('cy,Cy,,latin');

    await button(page, 'Cancel course').press('Enter');
    await page.keyboard.press('Escape');
    await page.locator('button:focus', { hasText: 'Cancel course' }).waitFor();
    expect((await get('/courses/latin')).status).toBe('open');
  });

  it('lets a student leave a line, and decline the seat that a registrar adds', async () => {
    await post('/courses', { courseId: 'norse', name: 'Norse', capacity: 1, term: 'winter' });
    await post('/courses/norse/subscriptions', { studentId: 'bob' });
    const student = await signIn('ada', '/courses?search=norse');
    await button(student, 'Join waitlist Norse').click();
    await button(student, 'Leave waitlist Norse').click();
    await confirm(student, 'Leave waitlist');
    await button(student, 'Join waitlist Norse').click();
    await student.getByText('Number 1 in line').waitFor();

    const registrar = await signIn('rex', '/courses/norse');
    await button(registrar, 'Rename').click();
    await registrar.getByRole('dialog').getByLabel('Name').fill('Old Norse');
    await confirm(registrar, 'Save');
    await button(registrar, 'Change seats').click();
    await registrar.getByRole('dialog').getByLabel('Seats').fill('2');
    await confirm(registrar, 'Save');

    await link(student, 'My courses').click();
    await button(student, 'Decline Old Norse').click();
    await confirm(student, 'Decline');
    expect(await get('/courses/norse/seats')).toMatchObject({
      capacity: 2,
      taken: 1,
      offered: 0,
      waiting: 0,
    });
  });

  it('opens a bookmark after sign-in, whatever the id, and shows markup as text', async () => {
    const page = await open(
      `${service.url}/console/courses/${encodeURIComponent(ODD_ID)}?tab=waitlist`,
    );
    await expectAccessible(page);
    await button(page, 'Use the admin token').click();
    await page.getByLabel('Admin token').fill('not the token');
    await button(page, 'Sign in').click();
    await page.getByText('That token was not accepted.').waitFor();
    await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
    await button(page, 'Sign in').click();

    await page.getByText('Nobody is waiting').waitFor();
    expect(await page.locator('h1').innerText()).toBe(MARKUP);
    await link(page, 'Event log').click();
    await page.getByLabel('Type').selectOption('course.defined');
    await button(page, 'Filter').click();
    await link(page, `course:${ODD_ID}`).first().click();
    await page.getByRole('list', { name: 'Timeline' }).getByText(MARKUP).waitFor();
    expect(await page.locator('main img, main b').count()).toBe(0);

    await page.goto(`${service.url}/console/students/cy`);
    await button(page, 'Erase').click();
    await page.getByLabel('Type their id').fill('cy');
    await confirm(page, 'Erase for good');
    expect(await page.locator('h1').innerText()).not.toBe('Cy');
    expect((await get('/students/cy')).status).toBe('withdrawn');
  });

  it('lets an admin add a student with a login, who changes its password', async () => {
    await post('/accounts', { username: 'root', password, roles: ['admin'] });
    const office = await signIn('root', '/students');
    await button(office, 'New student').click();
    await office.getByLabel('Name', { exact: true }).fill('Di');
    await office.getByLabel('Student id').fill('di');
    await confirm(office, 'Add student');
    await button(office, 'Edit').click();
    await office.getByLabel('E-mail').fill('di@example.org');
    await confirm(office, 'Save');
    expect(await get('/students/di')).toMatchObject({ name: 'Di', email: 'di@example.org' });
    await button(office, 'Create login').click();
    await office.getByLabel('User name').fill('diana');
    await office.getByLabel('Password').fill(password);
    await confirm(office, 'Create login');

    const page = await signIn('diana', '/password');
    await page.getByLabel('Current password').fill('not her password');
    for (const label of ['New password', 'New password again'])
      await page.getByLabel(label, { exact: true }).fill('another long password');
    await button(page, 'Change password').click();
    await page.getByText('The current password is wrong.').waitFor();
    await expectAccessible(page);
    await page.getByLabel('Current password').fill(password);
    await button(page, 'Change password').click();
    await page.getByText('Your password was changed.').waitFor();
    const login = { username: 'diana', password: 'another long password' };
    await service.http.post('/auth/login').send(login).expect(200);

    await button(office, 'Withdraw').click();
    await confirm(office, 'Withdraw student');
    expect((await get('/students/di')).status).toBe('withdrawn');
  });

  it('says when the server is away, and when the session has ended', async () => {
    const page = await signIn('rex', '/courses/nothing');
    await page.getByText('There is no such course.').waitFor();

    await page.route('**/students?*', (route) => route.abort());
    await link(page, 'Students').click();
    await page.getByText('The server cannot be reached.').waitFor();
    await expectAccessible(page);
    await page.unrouteAll();
    await button(page, 'Try again').click();
    await link(page, 'Bob').waitFor();

    const [{ accountId }] = (await get('/accounts?username=rex')).items;
    await service.http.post(`/accounts/${accountId}/disabling`).expect(200);
    await page.getByText('Your session has ended.').waitFor();
    expect(await page.evaluate('sessionStorage.length')).toBe(0);
  });
});
