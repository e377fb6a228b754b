import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { type ServeProcess, spawnServe } from '../support/cli.js';
import { createDatabase, describeOnServer, queryOnce } from '../support/postgres.js';
import { releasedBuild } from '../support/released-build.js';
import { until } from '../support/until.js';

const ADMIN_TOKEN = 'side-by-side-admin-token';
const BACKLOG = `
  SELECT id FROM rollbook.checkpoints
  WHERE position < (SELECT max(position) FROM rollbook.events) AND id <> ALL($1)
  UNION ALL SELECT consumer FROM rollbook.parked_events
  UNION ALL SELECT name FROM rollbook.stored_commands WHERE status IN ('scheduled', 'failed')`;

let database: Awaited<ReturnType<typeof createDatabase>>;
let cwd: string;
let smtp: SMTPServer;
const inbox: { id?: string; to: string; subject?: string }[] = [];

/** One release's `rollbook serve`, with its consumers on. */
class Release {
  cli?: string;
  private server?: ServeProcess;

  async start() {
    const env = {
      ADMIN_TOKEN,
      DATABASE_URL: database.url,
      MASTER_KEY: 'side-by-side-master-key',
      SEAT_OFFER_SECONDS: '1',
      SMTP_URL: `smtp://127.0.0.1:${(smtp.server.address() as AddressInfo).port}`,
      MAIL_FROM: 'registrar@example.org',
    };
    this.server = await spawnServe({ cli: this.cli, cwd, env });
  }

  stop = () => this.server?.stop();

  errors = () => this.server!.output.stderr.match(/^.*"level":"(error|fatal)".*$/gm) ?? [];

  async send(method: string, path: string, body?: object, key?: string) {
    const response = await fetch(this.server!.url + path, {
      method,
      body: JSON.stringify(body),
      headers: {
        authorization: `Bearer ${ADMIN_TOKEN}`,
        'content-type': 'application/json',
        ...(key && { 'idempotency-key': key }),
      },
    });
    return { status: response.status, body: (await response.json()) as any };
  }

  async ok(...request: Parameters<Release['send']>) {
    const { status, body } = await this.send(...request);
    if (status >= 300) throw new Error(`${request[0]} ${request[1]}: ${JSON.stringify(body)}`);
    return body;
  }

  register = (id: string, key?: string) =>
    this.ok('POST', '/students', { studentId: id, name: `Zoë ${id}`, email: mailbox(id) }, key);

  define = (courseId: string, capacity: number) =>
    this.ok('POST', '/courses', { courseId, name: courseId, capacity });

  subscribe = (studentId: string, courseId: string, key?: string) =>
    this.send('POST', `/courses/${courseId}/subscriptions`, { studentId }, key);

  roster = async (courseId: string) =>
    (await this.ok('GET', `/courses/${courseId}/subscriptions`)).items.map(
      (row: any) => row.studentId,
    );

  /** Has this release rebuild each read model aside, and compare it with the live one. */
  async expectExactReadModels() {
    const { items } = await this.ok('GET', '/admin/projections');
    expect(items.length).toBeGreaterThanOrEqual(7);
    for (const { name } of items) {
      await this.ok('POST', `/admin/projections/${name}/verify`);
      const verification = await until(async () => {
        const { verification } = await this.ok('GET', `/admin/projections/${name}`);
        return verification.status !== 'running' && verification;
      });
      expect({ name, ...verification }).toMatchObject({ name, result: { identical: true } });
    }
  }
}

const released = new Release();
const current = new Release();
const both = [released, current];
const inTurn = (n: number) => both[n % 2]!;

const mailbox = (id: string) => `${id}@example.org`;
const query = (text: string, ...values: unknown[]) => queryOnce(database.url, text, values);
const settle = (detached: string[] = []) =>
  until(async () => (await query(BACKLOG, detached)).length === 0, 40_000);

/** What happened on a course's waitlist, in the order of the log. */
async function lineHistory(courseId: string): Promise<string[]> {
  const rows = await query(
    `SELECT data->>'studentId' || ' ' || coalesce(data->>'reason', 'offered') AS step
     FROM rollbook.events WHERE type IN ('waitlist.seat-offered', 'waitlist.left')
      AND data->>'courseId' = $1 ORDER BY position`,
    courseId,
  );
  return rows.map(({ step }: any) => step);
}

/** Fills a course of one seat, and lines the others up. The releases take turns. */
async function fill(courseId: string, [holder, ...waiting]: string[], firstTurn = 0) {
  await inTurn(firstTurn).define(courseId, 1);
  expect((await inTurn(firstTurn + 1).subscribe(holder!, courseId)).status).toBe(201);
  for (const [n, studentId] of waiting.entries()) {
    await inTurn(firstTurn + n).ok('POST', `/courses/${courseId}/waitlist`, { studentId });
  }
}

describeOnServer('the released version and this one, side by side on one store', () => {
  const students = Array.from({ length: 12 }, (_, n) => `s${n.toString(16)}`);

  beforeAll(async () => {
    smtp = new SMTPServer({
      disabledCommands: ['AUTH', 'STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 1,
      onData(stream, { envelope }, done) {
        void simpleParser(stream).then(({ messageId: id, subject }) => {
          inbox.push({ id, to: envelope.rcptTo[0]!.address, subject });
          done();
        });
      },
    });
    await once(smtp.listen(0, '127.0.0.1'), 'listening');
    cwd = await mkdtemp(join(tmpdir(), 'rollbook-releases-'));
    database = await createDatabase();
    released.cli = join(await releasedBuild(), 'cli.js');
    await released.start();
  }, 180_000);

  afterAll(async () => {
    await Promise.all(both.map((release) => release.stop()));
    await new Promise<void>((resolve) => smtp.close(resolve));
    await database.drop();
    await rm(cwd, { recursive: true });
  });

  it('appends nothing on opening the store', async () => {
    await released.register('first');
    await settle();
    const log = () => query('SELECT * FROM rollbook.events ORDER BY position');
    const before = await log();
    await current.start();
    await settle();
    expect(await log()).toEqual(before);
  });

  it("reads the other's personal data, and keeps addresses unique", async () => {
    for (const [n, id] of students.entries()) {
      const [writer, other] = [inTurn(n), inTurn(n + 1)];
      await writer.register(id);
      const { items } = await other.ok('GET', `/admin/events?tag=student:${id}`);
      expect(items[0].data).toMatchObject({ name: `Zoë ${id}`, email: mailbox(id) });
      const twin = await other.send('POST', '/students', { name: 'Twin', email: mailbox(id) });
      expect(twin.body.code).toBe('email_taken');

      await other.ok('PATCH', `/students/${id}`, { name: `Renamed ${id}` });
      expect((await writer.ok('GET', `/students/${id}`)).name).toBe(`Renamed ${id}`);
    }
  });

  it('decides on what the other wrote, in turns and in a race', async () => {
    await released.define('turns', 5);
    const statuses = [];
    for (const [n, id] of students.slice(0, 7).entries()) {
      statuses.push((await inTurn(n).subscribe(id, 'turns')).status);
    }
    expect(statuses).toEqual([201, 201, 201, 201, 201, 409, 409]);

    await current.define('race', 5);
    const race = await Promise.all(students.map((id, n) => inTurn(n).subscribe(id, 'race')));
    const winners = students.filter((_, n) => race[n]!.status === 201);
    expect(winners).toHaveLength(5);
    for (const release of both) {
      expect(await release.roster('turns')).toEqual(students.slice(0, 5));
      expect(await release.roster('race')).toEqual(winners);
      expect(await release.ok('GET', '/courses/race/seats')).toMatchObject({ taken: 5 });
    }
  });

  describe.each([
    ['the released version', 0],
    ['this version', 1],
  ])('when %s goes first', (_name, turn) => {
    const [first, second] = [inTurn(turn), inTurn(turn + 1)];

    it('gives the first answer to a key that is repeated on the other', async () => {
      const [id, course] = [`keyed-${turn}`, `keys-${turn}`];
      expect(await first.register(id, id)).toEqual(await second.register(id, id));

      await first.define(course, 5);
      const answer = await first.subscribe(id, course, course);
      expect(answer.status).toBe(201);
      expect(await second.subscribe(id, course, course)).toEqual(answer);
      expect((await second.subscribe('s0', course, course)).status).toBe(422);

      const atOnce = await Promise.all(both.map((one) => one.subscribe('s1', course, `${id}-2`)));
      expect(atOnce[0]!.status).toBe(201);
      expect(atOnce[1]).toEqual(atOnce[0]);
      expect(await second.roster(course)).toEqual([id, 's1']);
    });

    it('offers a freed seat down the line, and ends each offer once', async () => {
      const course = `line-${turn}`;
      await fill(course, ['s2', 's3', 's4'], turn);
      await first.ok('DELETE', `/courses/${course}/subscriptions/s2`);
      await settle();
      expect(await lineHistory(course)).toEqual([
        's3 offered',
        's3 expired',
        's4 offered',
        's4 expired',
      ]);
      const seats = await second.ok('GET', `/courses/${course}/seats`);
      expect(seats).toMatchObject({ taken: 0, offered: 0, waiting: 0 });
    });

    it('erases a student whom the other registered', async () => {
      const id = `erased-${turn}`;
      await first.register(id, id);
      await fill(id, [id], turn);
      await settle();
      await second.ok('POST', `/students/${id}/erasure`);
      await settle();

      for (const release of both) {
        const held = JSON.stringify(await release.ok('GET', `/students/${id}/personal-data`));
        expect(held).toContain('student.erased');
        expect(held).not.toMatch(/Zoë|@example/);
        expect(await release.roster(id)).toEqual([]);
        await expect(release.register(id, id)).rejects.toThrow('reply_erased');
      }
    });
  });

  it('has sent each mail once, and logged no error', async () => {
    await settle();
    const due = await query(
      `SELECT (data->>'studentId') || '@example.org ' || coalesce('Subscribed: ' || (data->>'courseId'), 'Welcome to Rollbook') AS mail
       FROM rollbook.events WHERE type IN ('student.registered', 'student.subscribed')`,
    );
    // The mail about an offer is left out if the offer has run out by then.
    const sent = inbox.filter(({ subject }) => !subject!.startsWith('Seat offered'));
    expect(sent.map(({ to, subject }) => `${to} ${subject}`).sort()).toEqual(
      due.map(({ mail }: any) => mail).sort(),
    );
    expect(new Set(inbox.map(({ id }) => id)).size).toBe(inbox.length);
    expect(both.flatMap((release) => release.errors())).toEqual([]);
  });

  it('has read models that equal a replay by either release', async () => {
    for (const release of both) await release.expectExactReadModels();
  });

  // While both run, nothing decides which of them does the background work.
  it('takes over the deadlines that the other left, in an upgrade and a way back', async () => {
    await fill('upgrade', ['s5', 's6']);
    await fill('way-back', ['s7', 's8']);
    const handOver = async (from: Release, to: Release, course: string, holder: string) => {
      await from.ok('DELETE', `/courses/${course}/subscriptions/${holder}`);
      await until(async () => (await lineHistory(course)).length > 0);
      await from.stop();
      await to.start();
      // The released version has no code for the consumers that were added since.
      const { items } = await to.ok('GET', '/admin/consumers');
      await settle(items.flatMap(({ id, status }) => (status === 'detached' ? id : [])));
      return lineHistory(course);
    };

    await current.stop();
    expect(await handOver(released, current, 'upgrade', 's5')).toEqual([
      's6 offered',
      's6 expired',
    ]);
    expect(await handOver(current, released, 'way-back', 's7')).toEqual([
      's8 offered',
      's8 expired',
    ]);
    await released.expectExactReadModels();
  }, 120_000);
});
