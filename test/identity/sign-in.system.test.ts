import { jest } from '@jest/globals';
import { Logger } from '@nestjs/common';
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
import { mailboxIn } from '../support/mailbox.js';
import { describeOnServer } from '../support/postgres.js';
import { startProvider, type TestProvider, visit } from '../support/provider.js';
import { ADMIN_TOKEN, type Service, startService } from '../support/service.js';
import { until } from '../support/until.js';

describeInBrowser('signing in', () => {
  let provider: TestProvider;
  let service: Service;
  let newMail: ReturnType<typeof mailboxIn>;
  const open = useBrowser(() => [provider.issuer]);
  const heading = (page: Page, name: string) =>
    page.getByRole('heading', { name, exact: true }).waitFor();
  const nextLink = () =>
    until(async () => (await newMail()).find(({ link }) => link)?.link) as Promise<string>;
  const accountsOf = async (id: string) =>
    (await service.http.get(`/accounts?studentId=${id}`)).body.items;

  async function atProvider(path = '/', options?: BrowserContextOptions) {
    const page = await open(`${service.url}/console${path}`, options);
    await button(page, 'Sign in with your college account').click();
    await page.getByLabel('College user').waitFor();
    return page;
  }
  async function continueAs(page: Page, subject: string) {
    await page.getByLabel('College user').fill(subject);
    await button(page, 'Continue').click();
    return page;
  }
  async function asAdmin(path: string) {
    const page = await open(`${service.url}/console${path}`);
    await button(page, 'Use the admin token').click();
    await page.getByLabel('Admin token').fill(ADMIN_TOKEN);
    await page.keyboard.press('Enter');
    return page;
  }
  async function setPassword(page: Page, password: string) {
    await page.getByLabel('New password', { exact: true }).fill(password);
    await page.getByLabel('New password again').fill(password);
    await page.keyboard.press('Enter');
    await heading(page, 'My courses');
  }

  beforeAll(async () => {
    provider = await startProvider();
    service = await startService(provider.env);
    newMail = mailboxIn(service.settings.dataDir);
    for (const id of ['ada', 'bob', 'cy']) {
      const student = { studentId: id, name: id, email: `${id}@example.org` };
      await service.http.post('/students').send(student).expect(201);
    }
    for (const id of ['ada', 'bob', 'stranger'])
      provider.users.set(`sub-${id}`, { student_id: id });
  });
  afterEach(() => jest.restoreAllMocks());
  afterAll(async () => {
    await service.stop();
    await provider.stop();
  });

  it('takes a student through the provider to the page they wanted, and not again by the same code', async () => {
    const page = await atProvider('/courses');
    const [attempt] = await page.context().cookies(service.url);
    const urls: string[] = [];
    page.on('request', (request) => urls.push(request.url()));
    await heading(await continueAs(page, 'sub-ada'), 'Courses');
    expect(await accountsOf('ada')).toMatchObject([{ username: 'ada', roles: ['student'] }]);
    expect(urls.join()).not.toContain('rbs_');
    expect(await page.context().cookies(service.url)).toEqual([]);

    await page.context().addCookies([attempt!]);
    await page.goto(urls.find((url) => url.includes('/auth/oidc/callback?'))!);
    await heading(page, 'This sign-in has expired');
  });

  it.each([
    ['a wrong issuer', { iss: 'http://localhost:1' }, '"iss"'],
    ['a wrong audience', { aud: 'another' }, '"aud"'],
    ['a wrong nonce', { nonce: 'another' }, '"nonce"'],
    ['a time that has passed', { exp: 1_700_000_000 }, '"exp"'],
  ])('refuses a token with %s', async (_, claims, reason) => {
    const warn = jest.spyOn(Logger.prototype, 'warn');
    provider.forgeNextToken(claims);
    await heading(
      await continueAs(await atProvider(), 'sub-bob'),
      'The sign-in could not be confirmed',
    );
    expect(warn.mock.calls.join()).toContain(reason);
    expect(await accountsOf('bob')).toEqual([]);
  });

  it("refuses a wrong state, and another attempt's code under the right one", async () => {
    const stolen = new URL((await provider.authorise('sub-bob')).callback);
    const page = await open(`${service.url}/console/`);
    const sent = page.waitForRequest((request) => request.url().startsWith(provider.issuer));
    await button(page, 'Sign in with your college account').click();
    await page.getByLabel('College user').waitFor();
    await page.goto(stolen.href);
    await heading(page, 'This sign-in has expired');
    stolen.searchParams.set('state', new URL((await sent).url()).searchParams.get('state')!);
    await page.goto(stolen.href);
    await heading(page, 'The sign-in could not be confirmed');
    expect(await accountsOf('bob')).toEqual([]);
  });

  it('tells an unknown student why, and lets an admin link staff by what that page shows', async () => {
    const page = await continueAs(await atProvider('/', PHONE), 'sub-stranger');
    await heading(page, 'You are not registered here');
    await expectAccessible(page);

    const office = await asAdmin('/accounts');
    await office.getByRole('button', { name: 'New staff account' }).click();
    await office.getByRole('dialog').getByLabel('User name').fill('rex');
    await office.getByLabel('Registrar').check();
    await office.getByLabel('Subject').fill(await page.locator('code').last().innerText());
    await confirm(office, 'Create account');
    await office.getByText(`Linked to a user of ${provider.issuer}`).waitFor();
    await expectAccessible(office);

    await link(page, 'Back to sign-in').click();
    await expectAccessible(page);
    await button(page, 'Sign in with your college account').click();
    await page.getByRole('button', { name: 'New course' }).waitFor();
  });

  it('invites a student, who later resets a forgotten password and is then disabled', async () => {
    const office = await asAdmin('/students/cy?tab=login');
    await button(office, 'Invite').click();
    const invitation = await nextLink();
    const page = await open(invitation, PHONE);
    expect(await page.getByLabel('Your user name').inputValue()).toBe('cy');
    await expectAccessible(page);
    await setPassword(page, 'a long password');

    await page.goto(invitation);
    await page.getByText('This link has been used').waitFor();
    await link(page, 'reset your password').click();
    await page.getByLabel('User name or e-mail address').fill('cy@example.org');
    await page.keyboard.press('Enter');
    await page.getByText('a link is on its way').waitFor();
    await page.goto(await nextLink());
    await setPassword(page, 'another long password');

    await button(office, 'Disable login').click();
    await confirm(office, 'Disable login');
    await button(office, 'Enable login').waitFor();
    await expectAccessible(office);
    await page.getByText('Your session has ended').waitFor();
  });

  describeOnServer('with two instances', () => {
    it('ends a login on another instance than the one that began it', async () => {
      const { databaseUrl } = service.settings;
      const other = await startService({ ...provider.env, PORT: '0', DATABASE_URL: databaseUrl });
      try {
        const { callback, cookie } = await provider.authorise('sub-ada');
        const back = await visit(callback.replace(service.url, other.url), cookie);
        expect(back.location).toBe(`${service.url}/console/signed-in`);
        expect((await visit(`${service.url}/auth/oidc/session`, back.cookie, null)).status).toBe(
          200,
        );
      } finally {
        await other.stop();
      }
    });
  });
});
