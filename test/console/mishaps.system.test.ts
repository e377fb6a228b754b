import type { Page } from 'playwright-core';
import { type Clock, ScheduledCommands } from '../../src/event-sourcing/index.js';
import {
  button,
  confirm,
  describeInBrowser,
  expectAccessible,
  link,
  PHONE,
} from '../support/browser.js';
import { dialog, PASSWORD, press, refusal, row, toast, useCollege } from './fixtures/college.js';

const focused = (page: Page) =>
  page.evaluate<string>(
    `document.activeElement.closest('main') ? document.activeElement.textContent : 'lost'`,
  );

describeInBrowser('the console when things change or go wrong under it', () => {
  let ahead = 0;
  const clock: Clock = { now: () => new Date(Date.now() + ahead) };
  const { send, post, get, student, course, seat, held, account, visit, service } = useCollege(
    {},
    { clock },
  );
  const wait = (courseId: string, studentId: string) =>
    post(`/courses/${courseId}/waitlist`, { studentId });
  const drop = (courseId: string, studentId: string) =>
    send('delete', `/courses/${courseId}/subscriptions/${studentId}`);

  beforeAll(async () => {
    await student('ada', 'Ada Byron');
    await student('bob', 'Bob Ross');
    await account('ada', 'student');
    await account('rex', 'registrar');
  });

  it('keeps a swap open when its course fills, and asks again when its choice goes', async () => {
    for (const name of ['Art', 'Biology', 'Chess'])
      await course(`swap-${name}`, name, { term: 'swap' });
    await seat('swap-Art', 'ada');
    await seat('swap-Biology', 'ada');
    const page = await visit('ada', '/courses?search=swap');
    await button(page, 'Swap in Chess').click();
    const choice = page.getByLabel('Course to give up');
    expect(await choice.inputValue()).toBe('');
    await choice.selectOption({ label: 'Art (swap-Art)' });

    await seat('swap-Chess', 'bob');
    await page.locator('tr', { hasText: 'Join waitlist' }).waitFor();
    await press(page, 'Swap');
    await refusal(page, 'This course has no free seat');
    await expectAccessible(page);

    await drop('swap-Chess', 'bob');
    await drop('swap-Art', 'ada');
    await page.getByText('Choose again.').waitFor();
    await press(page, 'Swap');
    expect(await choice.inputValue()).toBe('');
    expect(await held('ada')).toEqual(['swap-Biology']);

    await choice.selectOption('swap-Biology');
    await confirm(page, 'Swap');
    await toast(page, 'Biology (swap-Biology) was swapped for Chess (swap-Chess).');
    expect(await focused(page)).toBe('Drop Chess');
    await drop('swap-Chess', 'ada');
  });

  it('keeps the focus in place through subscribing, dropping and joining', async () => {
    await course('keys', 'Keyboards', { term: 'keys' });
    const page = await visit('ada', '/courses?search=keys');
    await button(page, 'Subscribe Keyboards').press('Enter');
    await page.locator('button:focus', { hasText: 'Drop Keyboards' }).press('Enter');
    await button(page, 'Drop course').press('Enter');
    await toast(page, 'Keyboards was dropped.');
    await page.locator('td button:focus', { hasText: 'Keyboards' }).waitFor();

    await seat('keys', 'bob');
    await button(page, 'Join waitlist Keyboards').press('Enter');
    await page.locator('button:focus', { hasText: 'Leave waitlist Keyboards' }).waitFor();
    await send('delete', '/courses/keys/waitlist/ada');
  });

  it('accepts one of two offers on a double tap, and notes what ends by itself', async () => {
    for (const name of ['Danish', 'Dutch', 'Drama', 'Dance']) {
      await course(name, name, { term: name });
      await seat(name, 'bob');
      await wait(name, 'ada');
    }
    await drop('Danish', 'bob');
    await drop('Dutch', 'bob');
    const page = await visit('ada', '/my-courses', { ...PHONE, hasTouch: true });
    const second = button(page, 'Accept seat Dutch');
    await second.waitFor();
    await button(page, 'Accept seat Danish').waitFor();
    await page.reload();
    const place = await second.boundingBox();
    const { x, y } = (await button(page, 'Accept seat Danish').boundingBox())!;

    await page.touchscreen.tap(x + 20, y + 10);
    await page.getByText('You have the seat in Danish').waitFor();
    await page.touchscreen.tap(x + 20, y + 10);
    expect((await second.boundingBox())!.y).toBeCloseTo(place!.y, 0);
    await expectAccessible(page);
    expect(await held('ada')).toEqual(['Danish']);

    await post('/courses/Drama/cancellation');
    await send('patch', '/courses/Dance', { closesAt: new Date(Date.now() - 1000).toISOString() });
    await page
      .getByText('Drama (Drama) was cancelled, so the place in line was released.')
      .waitFor();
    await page.getByText('Enrolment in Dance (Dance) closed, and its waitlist with it.').waitFor();
    await button(page, 'Mark as read').click();
    await page.getByText('What has changed').waitFor({ state: 'detached' });
  });

  it('finds one deadline by a name, in order of due time', async () => {
    await course('late', 'Late', { closesAt: '2101-01-01T00:00:00Z' });
    await course('early', 'Early', { closesAt: '2100-01-01T00:00:00Z' });
    const page = await visit('admin', '/scheduled');
    await row(page, 'Late (late)').waitFor();
    await row(page, 'Early (early)').waitFor();
    expect(await page.getByRole('table').innerText()).toMatch(/Dutch[^]*Early[^]*Late/);

    const first = await get('/admin/scheduled?order=due&mentions=EARLY&mentions=late&limit=1');
    const next = await get(
      `/admin/scheduled?order=due&mentions=early&mentions=late&after=${first.next}`,
    );
    expect([...first.items, ...next.items].map(({ payload }) => payload.courseId)).toEqual([
      'early',
      'late',
    ]);

    await page.getByRole('searchbox').fill('byron');
    await row(page, 'Early').waitFor({ state: 'detached' });
    await button(page, 'Cancel expire-offer for Ada Byron (ada) in Dutch (Dutch)').click();
    await dialog(page).getByText('The offer still runs out on time.').waitFor();
    await press(page, 'Cancel command');
    await refusal(page, 'a rule rests on it');
    await expectAccessible(page);
  });

  it('sends only what was edited, and shows what a colleague changed meanwhile', async () => {
    await post('/students', { studentId: 'cy', name: 'Cy', email: 'old@example.org' });
    const page = await visit('rex', '/students/cy');
    await button(page, 'Edit').click();
    await page.getByLabel('Name', { exact: true }).fill('Cyrus');
    await send('patch', '/students/cy', { email: 'new@example.org' });

    const sent = page.waitForRequest((request) => request.method() === 'PATCH');
    await press(page, 'Save');
    expect((await sent).postDataJSON()).toEqual({ name: 'Cyrus' });
    await refusal(page, 'nothing was saved. E-mail is now new@example.org.');
    await confirm(page, 'Save');
    expect(await get('/students/cy')).toMatchObject({ name: 'Cyrus', email: 'new@example.org' });

    await post('/students/cy/erasure');
    await page.getByText('Cyrus').first().waitFor({ state: 'detached' });
  });

  it('does not overwrite the seats that a colleague set meanwhile', async () => {
    await course('sized', 'Sized', { term: 'sized' });
    const page = await visit('rex', '/courses/sized');
    await button(page, 'Change seats').click();
    await dialog(page).getByLabel('Seats').fill('5');
    await post('/courses/sized/capacity', { capacity: 9 });
    await press(page, 'Save');
    await refusal(page, 'nothing was saved. The number of seats is now 9.');
    expect(await get('/courses/sized')).toMatchObject({ capacity: 9 });
  });

  it('does not give back a role that a colleague took away meanwhile', async () => {
    const login = { username: 'dean', password: 'a long password', roles: ['admin', 'registrar'] };
    const address = `/accounts/${(await post('/accounts', login)).accountId}`;
    const page = await visit('admin', address);
    await button(page, 'Change roles').click();
    await dialog(page).getByLabel('Instructor').check();
    await post(`${address}/roles`, { roles: ['registrar'] });
    await press(page, 'Save');
    await refusal(page, 'nothing was saved. The list of roles is now Registrar.');
    expect((await get(address)).roles).toEqual(['registrar']);

    await dialog(page).getByLabel('Admin').uncheck();
    await confirm(page, 'Save');
    expect((await get(address)).roles).toEqual(['registrar', 'instructor']);
  });

  it('adds one record when an answer is lost or never comes, and refuses a dot as an id', async () => {
    const page = await visit('rex', '/students');
    await button(page, 'New student').click();
    await page.getByLabel('Name', { exact: true }).fill('Once Only');
    await page.getByLabel('Student id').fill(' .. ');
    await press(page, 'Add student');
    await refusal(page, 'An id cannot be “.” or “..”');
    await page.getByLabel('Student id').fill('');
    await page.getByLabel('E-mail').fill('nonsense');
    await press(page, 'Add student');
    await refusal(page, /^“E-mail” must/);
    await page.getByLabel('E-mail').fill('');

    await page.route('**/students', (route) => route.fetch().then(() => route.abort()));
    await press(page, 'Add student');
    await refusal(page, 'may or may not have been made');

    // The time limit is the browser's own timer, which the test brings forward.
    await page.unrouteAll();
    await page.route('**/students', () => {});
    await page.evaluate(
      `const limit = AbortSignal.timeout; AbortSignal.timeout = () => (AbortSignal.timeout = limit).call(AbortSignal, 50); document.querySelector('dialog form').requestSubmit()`,
    );
    await page.locator('dialog [data-busy=false]').waitFor();
    await refusal(page, 'No answer came from the server');

    await page.unrouteAll({ behavior: 'ignoreErrors' });
    await confirm(page, 'Add student');
    await toast(page, 'The student Once Only was added.');
    expect((await get('/students?q=once')).items).toHaveLength(1);
  });

  it('tells a history in sentences as it grows', async () => {
    await course('story', 'Story', { term: 'story' });
    await seat('story', 'bob');
    await wait('story', 'ada');
    const page = await visit('rex', '/courses/story?tab=history');
    await button(page, 'Change seats').click();
    await dialog(page).getByLabel('Seats').fill('2');
    await confirm(page, 'Save');
    await page.getByText('Capacity 1 → 2, by rex').waitFor();
    await page.getByText(/Ada Byron was offered a seat in Story until .*, by the system/).waitFor();
    await post('/courses/story/cancellation');
    await page
      .getByText('The seat of Bob Ross in Story was released because the course was cancelled')
      .waitFor();
    await expectAccessible(page);
  });

  it('finds a student by name or padded id, and leaves a page that has emptied', async () => {
    await course('big', 'Big', { capacity: 30, term: 'big' });
    for (let n = 100; n < 124; n++) await student(`00${n}`).then(() => seat('big', `00${n}`));
    await student('00099', 'Padded');
    const page = await visit('rex', '/courses/big');
    for (const [typed, name] of [
      ['bob ross', 'Bob Ross'],
      [' 00099 ', 'Padded'],
    ]) {
      await button(page, 'Add student').click();
      await dialog(page).getByLabel('Student').fill(typed);
      await confirm(page, 'Add');
      await toast(page, `${name} was added to the roster of Big.`);
    }
    await button(page, 'Next').click();
    await button(page, 'Remove Bob Ross').click();
    await confirm(page, 'Remove');
    await link(page, 'Padded').waitFor();
    expect(page.url()).not.toContain('after');
  });

  it('says when it has lost the server, and resumes', async () => {
    const page = await visit('admin', '/log');
    await page.getByText('Live', { exact: true }).waitFor();
    await page.context().setOffline(true);
    await toast(page, 'The connection to the server is lost');
    expect(await page.getByText('Live', { exact: true }).count()).toBe(0);
    await student('meanwhile');
    await page.context().setOffline(false);
    await link(page, 'student:meanwhile').first().waitFor();
    await page.getByText('Live', { exact: true }).waitFor();
  });

  it('says that a password was not changed when the session had ended', async () => {
    const accountId = await account('gone', 'registrar');
    const page = await visit('gone', '/password');
    await page.getByLabel('Current password').fill(PASSWORD);
    for (const label of ['New password', 'New password again'])
      await page.getByLabel(label, { exact: true }).fill('another long password');
    await page.route('**/auth/password', async (route) => {
      await post(`/accounts/${accountId}/disabling`);
      await route.continue();
    });
    await button(page, 'Change password').click();
    await page.getByText('Your password was not changed').waitFor();
  });

  it('notes an offer that has expired', async () => {
    ahead = 3 * 86_400_000;
    await service().app.get(ScheduledCommands).runDue();
    const page = await visit('admin', '/students/ada');
    await page.getByText('The offer of a seat in Dutch (Dutch) expired').waitFor();
  });
});
