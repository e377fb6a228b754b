import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { Logger } from '@nestjs/common';
import { type AddressObject, type ParsedMail, simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { type CliCall, Consumers, runInContext, SYSTEM } from '../../src/event-sourcing/index.js';
import { ImportCli } from '../../src/imports/import-file/import.cli.js';
import { freePort } from '../support/postgres.js';
import { until } from '../support/until.js';
import { type Registrar, startRegistrar } from './registrar.js';

let r: Registrar;
const enrol = (id: string, name = id) => r.student(id, { name, email: `${id}@example.org` });
const recipientOf = (mail: ParsedMail) => (mail.to as AddressObject).value;
const summaryOf = (mail: ParsedMail) =>
  `${recipientOf(mail)[0]!.address!.split('@')[0]}: ${mail.subject}`;

describe('with no mail server', () => {
  const known = new Set<string>();
  beforeAll(async () => void (r = await startRegistrar()));
  afterAll(() => r.stop());

  async function newMail() {
    await r.settle();
    const folder = join(r.settings.dataDir, 'mail');
    const files = (await readdir(folder)).filter((file) => !known.has(file) && known.add(file));
    return Promise.all(files.map(async (file) => simpleParser(await readFile(join(folder, file)))));
  }
  const newSummaries = async () => (await newMail()).map(summaryOf).sort();

  it('writes a file for each welcome, subscription, offer and cancellation', async () => {
    await Promise.all([
      enrol('ada'),
      enrol('bob'),
      enrol('cy'),
      r.student('no-address'),
      r.course('art', 2),
    ]);
    for (const id of ['ada', 'no-address']) await r.subscribe(id, 'art');
    for (const id of ['bob', 'cy']) await r.join(id, 'art');
    await r.drop('no-address', 'art');
    expect(await newSummaries()).toEqual([
      'ada: Subscribed: art',
      'ada: Welcome to Rollbook',
      'bob: Seat offered: art',
      'bob: Welcome to Rollbook',
      'cy: Welcome to Rollbook',
    ]);
    await r.post('/courses/art/cancellation');
    expect(await newSummaries()).toEqual(
      ['ada', 'bob', 'cy'].map((id) => `${id}: Course cancelled: art`),
    );
  });

  it('keeps names as text in headers and bodies', async () => {
    await enrol('zoe', 'Zoë "Z", <x@example.com>\r\nBcc: y@example.com');
    await r.course('odd', 1, { name: '<b>Art</b>\n\n=?UTF-8?B?SGk=?=' });
    await r.subscribe('zoe', 'odd');
    const mail = (await newMail()).find(({ subject }) => subject!.startsWith('Subscribed'))!;
    const name = 'Zoë "Z", <x@example.com> Bcc: y@example.com';
    expect(recipientOf(mail)).toEqual([{ address: 'zoe@example.org', name }]);
    expect(mail.subject).toBe('Subscribed: <b>Art</b> = ?UTF-8?B?SGk= ?=');
    expect(mail.text).toBe(`Dear ${name},\n\nYou have a seat in <b>Art</b> =?UTF-8?B?SGk=?=.\n`);
    expect([mail.bcc, mail.html]).toEqual([undefined, false]);
  });

  it("tells of a term's drops, expired offers, holds and overrides, in its zone", async () => {
    const term = {
      termId: 'S30',
      name: 'Spring',
      timeZone: 'America/New_York',
      dropUntil: '2030-01-01',
    };
    expect(await r.post('/terms', term)).toBe('201');
    await r.course('BIO1', 1, { name: 'Biology', term: 'S30' });
    await r.course('plain', 1, { term: 'not defined' });
    for (const course of ['BIO1', 'plain']) {
      await r.subscribe('ada', course);
      await r.join('bob', course);
    }
    await newMail();
    const letters = async () =>
      Object.fromEntries((await newMail()).map((mail) => [summaryOf(mail), mail.text]));
    const saying = (...parts: string[]) =>
      expect.stringMatching(new RegExp(parts.join('[^]*').replace(/[()]/g, '\\$&')));
    const biology = 'Biology (BIO1, term S30: Spring)';

    for (const course of ['BIO1', 'plain']) await r.drop('ada', course);
    expect(await letters()).toEqual({
      'ada: Dropped: Biology': saying(biology, '31 December 2029 at 19:00 EST (America/New_York)'),
      'bob: Seat offered: Biology': saying(biology, 'Wednesday 2 January 2030 at 19:00 EST'),
      'bob: Seat offered: plain': saying('in plain is held', 'Thu, 03 Jan 2030 00:00:00 GMT'),
    });
    r.pass(172_800);
    expect(await letters()).toEqual({
      'bob: Offer expired: Biology': saying(biology, '2 January 2030 at 19:00 EST'),
    });

    await r.post('/students/cy/holds', { reason: 'Unpaid fees' });
    const waiver = { waive: ['student_on_hold', 'drop_closed'], reason: 'The dean agreed' };
    expect(await r.post('/students/cy/registrations', { add: ['BIO1'], ...waiver })).toBe('200');
    expect(await letters()).toEqual({
      'cy: Hold on your registration': saying('Unpaid fees'),
      'cy: Override: Biology': saying(
        '19:00 EST',
        'waived your hold for',
        biology,
        'The dean agreed',
      ),
      'cy: Subscribed: Biology': saying(biology),
    });
    expect(await r.post('/students/cy/registrations', { drop: ['BIO1'], ...waiver })).toBe('200');
    expect(await letters()).toMatchObject({
      'cy: Withdrawn: Biology': saying(biology, '"withdrawn"'),
    });
  });

  it('tells of no drop or expiry from before its term was defined, however late it is handled', async () => {
    await r.course('old', 1, { term: 'later' });
    await r.subscribe('ada', 'old');
    await r.join('bob', 'old');
    await newMail();
    await r.post('/admin/consumers/mail/pause');
    await r.drop('ada', 'old');
    await r.settle();
    r.pass(172_800);
    await r.settle();
    expect(await r.line('old')).toEqual([]);
    expect(await r.post('/terms', { termId: 'later', name: 'Later', timeZone: 'UTC' })).toBe('201');
    expect(await r.post('/admin/consumers/mail/resume')).toBe('200');
    expect(await newSummaries()).toEqual([]);
  });

  it('sends none for an import, unless it is asked to', async () => {
    const importCsv = async (kind: string, csv: string, options: object) => {
      const cwd = r.settings.dataDir;
      await writeFile(join(cwd, 'input.csv'), csv);
      const call = {
        args: [kind, 'input.csv'],
        options,
        cwd,
        say() {},
        progress: () => ({ update() {}, stop() {} }),
      };
      await runInContext({ principal: SYSTEM }, () =>
        r.app.get(ImportCli).run(call as unknown as CliCall),
      );
    };
    await r.course('bulk', 9);
    for (const [id, options] of Object.entries({ quiet: {}, told: { mail: true } })) {
      await importCsv('students', `student_id,name,email\n${id},N,${id}@example.org`, options);
      await importCsv('subscriptions', `student_id,course_id\n${id},bulk`, options);
    }
    expect((await r.get('/courses/bulk/seats')).taken).toBe(2);
    expect(await newSummaries()).toEqual(['told: Subscribed: bulk', 'told: Welcome to Rollbook']);

    await r.post('/terms', { termId: 'open', name: 'Open', timeZone: 'UTC' });
    await r.course('past', 9, { term: 'open' });
    const history = 'student_id,course_id,status\nquiet,past,active\nquiet,past,dropped';
    await importCsv('subscriptions', history, {});
    const { items } = await r.get('/admin/events?tag=course:past&type=student.unsubscribed');
    expect(items).toMatchObject([{ data: { status: 'dropped' } }]);
    expect(await newSummaries()).toEqual([]);
  });
});

describe('with a mail server', () => {
  const inbox: ParsedMail[] = [];
  const deferred: ParsedMail[] = [];
  const refusals = new Map<string, [number, string]>();
  let deferNext = false;
  let port: number;
  let server: SMTPServer;
  let warn: jest.SpiedFunction<Logger['warn']>;

  const answer = (responseCode: number, text: string) =>
    Object.assign(new Error(text), { responseCode });
  function listen() {
    server = new SMTPServer({
      disabledCommands: ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 1,
      onRcptTo({ address }, _session, done) {
        const refusal = refusals.get(address);
        done(refusal && answer(refusal[0], `${refusal[1]} <${address}>`));
      },
      onData(stream, _session, done) {
        void simpleParser(stream).then((mail) => {
          (deferNext ? deferred : inbox).push(mail);
          done(deferNext ? answer(451, 'Try again') : null);
          deferNext = false;
        });
      },
    });
    return new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  }
  const close = () => new Promise<void>((resolve) => server.close(resolve));
  const parked = () => r.app.get(Consumers).parked('mail');
  const settleUntil = (condition: () => unknown) =>
    until(async () => (await r.settle(), condition()));
  const received = async (count: number) => {
    await settleUntil(() => inbox.length >= count);
    return inbox.splice(0);
  };

  beforeAll(async () => {
    port = await freePort();
    await listen();
    const env = { SMTP_URL: `smtp://127.0.0.1:${port}`, MAIL_FROM: 'office@example.edu' };
    r = await startRegistrar(env, { consumers: { retryDelayMs: 1, maxAttempts: 2 } });
    await r.course('art', 9);
  });
  beforeEach(() => void (warn = jest.spyOn(Logger.prototype, 'warn')));
  afterEach(() => jest.restoreAllMocks());
  afterAll(async () => {
    await r.stop();
    await close();
  });

  it("repeats a deferred mail under the same Message-ID, which is its event's id", async () => {
    deferNext = true;
    await enrol('ada');
    const [mail] = await received(1);
    const [event] = (await r.get('/admin/events?type=student.welcomed')).items;
    expect([deferred[0]!.messageId, mail!.messageId]).toEqual(
      Array(2).fill(`<${event.id}@example.edu>`),
    );
  });

  it('delivers everything, in order, when the server is back after more failures than other consumers bear', async () => {
    await close();
    await enrol('bob');
    await r.settle();
    await r.subscribe('bob', 'art');
    await settleUntil(async () => (await parked()).some(({ attempts }) => attempts > 5));
    expect((await parked())[0]!.error).toMatch(/is down or cannot be reached.*ECONNREFUSED/);
    await listen();
    expect((await received(2)).map(summaryOf)).toEqual([
      'bob: Welcome to Rollbook',
      'bob: Subscribed: art',
    ]);
    expect(await parked()).toEqual([]);
  });

  it("parks every refused mail with the server's reason, holds up nobody, and sends it once that is mended", async () => {
    refusals.set('unknown@example.org', [550, '5.1.1 No such user']);
    refusals.set('full@example.org', [452, '4.2.2 Mailbox full']);
    refusals.set('policy@example.org', [550, 'Administrative prohibition']);
    refusals.set('sender@example.org', [550, '5.1.0 Sender rejected']);
    refusals.set('p.name@example.org', [550, 'p.name (Private Name) has left']);
    for (const address of refusals.keys()) await enrol(address.split('@')[0]!, 'Private Name');
    await enrol('fine');
    expect((await received(1)).map(summaryOf)).toEqual(['fine: Welcome to Rollbook']);
    expect((await parked()).map(({ error }) => /"(.*)"/.exec(error!)![1]).sort()).toEqual([
      '452 4.2.2 Mailbox full <[student]>',
      '550 5.1.0 Sender rejected <[student]>',
      '550 5.1.1 No such user <[student]>',
      '550 Administrative prohibition <[student]>',
      '550 [student] ([student]) has left <[student]>',
    ]);
    expect(JSON.stringify(warn.mock.calls)).not.toMatch(/example\.org|Private/);

    await r.http.patch('/students/unknown').send({ email: 'known@example.org' }).expect(200);
    for (const address of refusals.keys()) {
      if (!address.startsWith('unknown')) refusals.delete(address);
    }
    await r.http.post('/admin/consumers/mail/retry').expect(200);
    expect((await received(5)).map(summaryOf).sort()).toEqual(
      ['full', 'known', 'p.name', 'policy', 'sender'].map((id) => `${id}: Welcome to Rollbook`),
    );
    expect(await parked()).toEqual([]);
  });

  it('writes to the new name and address while the directory is paused', async () => {
    await r.http.post('/admin/consumers/students/pause').expect(200);
    await r.http
      .patch('/students/ada')
      .send({ name: 'Ada L', email: 'al@example.org' })
      .expect(200);
    await r.subscribe('ada', 'art');
    expect((await received(1)).flatMap(recipientOf)).toEqual([
      { name: 'Ada L', address: 'al@example.org' },
    ]);
    await r.http.post('/admin/consumers/students/resume').expect(200);
  });
});
