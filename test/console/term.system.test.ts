import { readFile } from 'node:fs/promises';
import {
  button,
  confirm,
  describeInBrowser,
  expectAccessible,
  link,
  PHONE,
} from '../support/browser.js';
import { dialog, press, refusal, row, toast, useCollege } from './fixtures/college.js';

const PAST = '2020-01-15';
const meets = (days: string, start: string, end: string) => [{ days: days.split(' '), start, end }];

describeInBrowser('a term in the console', () => {
  const { send, post, get, student, course, seat, held, account, visit } = useCollege();
  let teacher: string;

  beforeAll(async () => {
    await post('/terms', {
      termId: 'fall',
      name: 'Fall',
      timeZone: 'America/New_York',
      maxCredits: 8,
      addUntil: '2100-09-10',
    });
    for (const name of ['Ada', 'Bob', 'Cy']) await student(name.toLowerCase(), name);
    await account('ada', 'student');
    await account('rex', 'registrar');
    teacher = await account('ivy', 'instructor');
    const fall = { term: 'fall', capacity: 5, credits: 4 };
    await course('CHEM-101', 'Chemistry', {
      ...fall,
      meetings: meets('mon wed', '09:00', '10:15'),
      requires: 'chem-lab',
    });
    await course('CHEM-101L', 'Lab', {
      ...fall,
      credits: 1,
      meetings: meets('tue', '13:00', '16:00'),
      sectionOf: 'chem-lab',
    });
    await course('MATH-101', 'Calculus', { ...fall, meetings: meets('mon', '10:00', '11:00') });
    await course('ART-1', 'Drawing', {
      ...fall,
      capacity: 1,
      meetings: meets('mon', '15:00', '16:00'),
      instructors: [teacher],
    });
    await seat('ART-1', 'bob');
    await post('/courses/ART-1/waitlist', { studentId: 'cy' });
  });

  it('lets a student on a phone search, plan a week and register it in one step', async () => {
    const page = await visit('ada', '/courses', PHONE);
    await page.getByLabel('Meets on').selectOption('Monday');
    await row(page, 'CHEM-101L').waitFor({ state: 'detached' });
    await page.getByLabel('With a free seat').check();
    await row(page, 'Drawing').waitFor({ state: 'detached' });
    await button(page, 'Basket Calculus').click();
    await button(page, 'Basket Chemistry').press('Enter');
    await expectAccessible(page);

    await link(page, 'Basket and timetable (2)').click();
    await page
      .getByText('Calculus clashes with Chemistry. Chemistry needs a section of chem-lab')
      .waitFor();
    expect(await page.getByRole('listitem').filter({ hasText: 'Clash' }).count()).toBe(2);
    await page.getByText('8 of 8 credits').waitFor();
    await expectAccessible(page);
    await button(page, 'Register').click();
    await press(page, 'Register');
    await refusal(page, /meets at the same time as|goes with a section/);
    expect(await held('ada')).toEqual([]);
    expect(await page.getByText('Make an exception').count()).toBe(0);
    await press(page, 'Go back');

    await button(page, 'Take out Calculus').click();
    await link(page, 'Find a course').click();
    await page.getByRole('searchbox').fill('chem101l');
    await row(page, 'Calculus').waitFor({ state: 'detached' });
    await button(page, 'Basket Lab').click();
    await link(page, 'Basket and timetable (2)').click();
    await page.reload();
    await page.getByText('5 of 8 credits').waitFor();
    await button(page, 'Register').press('Enter');
    await confirm(page, 'Register');
    await toast(page, 'You are registered for Chemistry (CHEM-101), Lab (CHEM-101L).');
    expect(await held('ada')).toEqual(['CHEM-101', 'CHEM-101L']);
  });

  it('shows a student the hold and the opening time that a registrar gives them', async () => {
    const office = await visit('rex', '/students/ada');
    const page = await visit('ada', '/my-courses');
    await page.getByText(/Sep 10, 2100, 11:59.PM EDT/).waitFor();

    await button(office, 'Place hold').click();
    await office.getByLabel('Reason').fill('Unpaid <fees>');
    await confirm(office, 'Place hold');
    await button(office, 'Set own limits Fall').click();
    await office.getByLabel('Registration opens').fill('2100-01-04T08:00');
    await send('patch', '/terms/fall/students/ada', { maxCredits: 30 });
    await press(office, 'Save');
    await refusal(office, 'nothing was saved. The credit limit is now 30.');
    await confirm(office, 'Save');
    await expectAccessible(office);
    expect(await get('/terms/fall/students/ada')).toMatchObject({
      opensAt: '2100-01-04T13:00:00.000Z',
      maxCredits: 30,
    });

    await page.getByText('You have a hold: Unpaid <fees>').waitFor();
    await page.getByText(/Jan 4, 2100, 8:00.AM EST/).waitFor();
    await expectAccessible(page);
    const timeline = page.waitForResponse('**/timeline?limit=25');
    await link(page, 'History').click();
    await page.getByText('A hold was placed: “Unpaid <fees>”, by the office').waitFor();
    expect((await (await timeline).json()).items[0]).toMatchObject({
      actor: expect.stringMatching(/^account:/),
      username: null,
    });
    await link(page, 'Courses').click();
    await row(page, 'Calculus').getByText('Opens Jan 4, 2100').waitFor();

    await button(office, 'Lift Unpaid <fees>').click();
    await confirm(office, 'Lift hold');
    await page.getByText('You have a hold').waitFor({ state: 'detached' });
    await send('put', '/terms/fall/students/ada', {});
  });

  it('lets a registrar waive each rule that refuses them, and shows it on opening day', async () => {
    const page = await visit('rex', '/courses/MATH-101');
    await button(page, 'Add student').click();
    await dialog(page).getByLabel('Student').fill('Ada');
    await press(page, 'Add');
    const waivers = page.getByRole('checkbox');
    await waivers.first().check();
    await press(page, 'Add');
    await refusal(page, 'Give a reason for the exception.');
    await page.getByLabel('Reason').fill('The dean agreed');
    await press(page, 'Add');
    await waivers.nth(1).check();
    await expectAccessible(page);
    await confirm(page, 'Add');
    expect(await held('ada')).toContain('MATH-101');
    await button(page, 'Past roster').click();
    await page.getByLabel('As of').fill(PAST);
    const [past] = await Promise.all([page.waitForEvent('download'), confirm(page, 'Download')]);
    expect((await readFile(await past.path(), 'utf8')).trim()).toBe(
      'student_id,name,email,course_id',
    );
    await link(page, 'History').click();
    await page
      .getByText(/Waived the .* and the .* for Ada in MATH-101: “The dean agreed”, by rex/)
      .waitFor();

    await link(page, 'Opening day').click();
    await page
      .getByRole('table', { name: 'Refusals by rule' })
      .getByText('The credit limit')
      .waitFor();
    await page.getByRole('table', { name: 'Longest lines' }).getByText('Drawing').waitFor();
    await seat('MATH-101', 'cy');
    await page.getByRole('table', { name: 'Fullest courses' }).getByText('2 of 5 taken').waitFor();
    await page.locator('[aria-valuetext*="a minute"]:not([aria-valuetext^="0"])').waitFor();
    await expectAccessible(page);
  });

  it("lets a registrar edit a course's times and teachers, and names who now has a clash", async () => {
    const page = await visit('rex', '/courses/CHEM-101L');
    await page.getByText('Tue 13:00–16:00').waitFor();
    await button(page, 'Edit').click();
    await button(page, 'Add a meeting').click();
    const added = page.getByRole('group', { name: 'Meeting 2' });
    await added.getByLabel('Wed').check();
    await added.getByLabel('From').fill('09:30');
    await added.getByLabel('To').fill('10:30');
    await page.getByLabel('ivy').check();
    await expectAccessible(page);
    await confirm(page, 'Save');
    await toast(page, 'there is now a time clash for 1 student: ada.');
    expect(await get('/courses/CHEM-101L')).toMatchObject({
      meetings: expect.arrayContaining([
        ...meets('tue', '13:00', '16:00'),
        ...meets('wed', '09:30', '10:30'),
      ]),
      instructors: [teacher],
      credits: 1,
    });
  });

  it('shows an instructor their own rosters and lines, and no way to change them', async () => {
    const page = await visit('ivy', '/');
    await link(page, 'Drawing').waitFor();
    expect(await page.getByRole('table').getByRole('link').allInnerTexts()).toEqual([
      'Drawing',
      'Lab',
    ]);
    await expectAccessible(page);
    await link(page, 'Drawing').click();
    await row(page, 'Bob').waitFor();
    expect(await page.getByRole('main').getByRole('button').allInnerTexts()).toEqual([
      'Download CSV',
    ]);
    await expectAccessible(page);
    await link(page, 'Waitlist').click();
    await row(page, 'Cy').getByText('Number 1 in line').waitFor();
  });

  it('warns of a drop that is final or shows as withdrawn, and exports the term', async () => {
    const page = await visit('rex', '/terms');
    await button(page, 'New term').click();
    await page.getByLabel('Term id').fill('spring');
    await page.getByLabel('Name', { exact: true }).fill('Spring');
    await page.getByLabel('Time zone').fill('Europe/London');
    await page.getByLabel('Last time to withdraw').fill('2100-06-01T17:00');
    await expectAccessible(page);
    await confirm(page, 'Add term');
    expect(await get('/terms/spring')).toMatchObject({ withdrawUntil: '2100-06-01T16:00:00.000Z' });
    await course('POET', 'Poetry', { term: 'spring' });
    await seat('POET', 'ada');

    await button(page, 'Edit').click();
    for (const label of ['Last time to add', 'Last time to drop'])
      await page.getByLabel(label).fill(`${PAST}T17:00`);
    await confirm(page, 'Save');
    await page.getByText('Under way').waitFor();
    await expectAccessible(page);

    const own = await visit('ada', '/my-courses');
    await button(own, 'Drop Poetry').click();
    await dialog(own)
      .getByText(/will show Poetry as withdrawn.*this is final/)
      .waitFor();
    await confirm(own, 'Drop course');

    await link(page, 'Enrolments').click();
    await row(page, 'POET').getByText('Withdrawn').waitFor();
    await expectAccessible(page);
    await page.getByLabel('As of').fill(PAST);
    await page.getByText('Nobody had registered by then').waitFor();
    await page.getByLabel('File for').selectOption('Canvas');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      button(page, 'Download CSV').click(),
    ]);
    expect(download.suggestedFilename()).toBe(`enrolments-spring-${PAST}-canvas.csv`);
    expect((await readFile(await download.path(), 'utf8')).trim()).toMatch(/^[\w,]*user_id[\w,]*$/);
  });

  it('lets a registrar reinstate a student, and add a lecture with its lab', async () => {
    await send('patch', '/courses/CHEM-101L', { meetings: meets('tue', '13:00', '16:00') });
    await student('di', 'Di');
    await post('/students/di/withdrawal');
    const page = await visit('rex', '/students/di');
    await button(page, 'Reinstate').click();
    await confirm(page, 'Reinstate student');
    await button(page, 'Change several').click();
    await page.getByLabel('First course').fill('chemistry');
    await page.getByLabel('Second course').fill('CHEM-101L');
    await confirm(page, 'Register');
    await toast(page, 'For Di: added Chemistry, added Lab.');
    expect(await held('di')).toEqual(['CHEM-101', 'CHEM-101L']);
  });
});
