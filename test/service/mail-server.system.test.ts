import { execFileSync } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { SMTPServer, type SMTPServerOptions } from 'smtp-server';
import request from 'supertest';
import { runCli, type ServeProcess, spawnServe } from '../support/cli.js';
import {
  createDatabase,
  describeWhen,
  findProgram,
  freePort,
  serverUrl,
} from '../support/postgres.js';
import { until } from '../support/until.js';

const ADMIN_TOKEN = 'a-token-for-the-tests';
const openssl = findProgram('openssl');

describeWhen(serverUrl && openssl, 'a PostgreSQL server and openssl', 'mail over STARTTLS', () => {
  const inbox: string[] = [];
  let folder: string;
  let port: number;
  let env: Record<string, string>;
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let service: ServeProcess;
  let server: SMTPServer | undefined;
  let trusted: SMTPServerOptions;

  const http = () => request.agent(service.url).auth(ADMIN_TOKEN, { type: 'bearer' });
  const enrol = (id: string) =>
    http()
      .post('/students')
      .send({ studentId: id, name: id, email: `${id}@example.org` })
      .expect(201);
  const parked = async (name = 'mail'): Promise<{ position: number; error: string }[]> =>
    (await http().get(`/admin/consumers/${name}/parked`).expect(200)).body.items;
  const retry = (name = 'mail') => http().post(`/admin/consumers/${name}/retry`).expect(200);
  const refusal = (responseCode: number, text: string) =>
    Object.assign(new Error(text), { responseCode });
  const delivered = async (count: number) => {
    await until(async () => inbox.length >= count && (await parked()).length === 0);
    return inbox.splice(0).sort();
  };

  async function certificate(name: string) {
    const [key, cert] = [join(folder, `${name}.key`), join(folder, `${name}.pem`)];
    const options = `req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1`;
    execFileSync(openssl!, [...options.split(' '), '-keyout', key, '-out', cert], {
      stdio: 'ignore',
    });
    return { key: await readFile(key), cert: await readFile(cert) };
  }

  /** Replaces the server. It takes a login only over TLS, and mail only after a login. */
  async function listen(options: SMTPServerOptions = {}) {
    if (server) await new Promise<void>((resolve) => server!.close(resolve));
    server = new SMTPServer({
      ...trusted,
      disableReverseLookup: true,
      closeTimeout: 1,
      onAuth: ({ username, password }, _, done) =>
        password === 'p@ss word' ? done(null, { user: username }) : done(new Error('Wrong')),
      onData: (stream, { envelope }, done) =>
        void simpleParser(stream).then(() => {
          inbox.push(envelope.rcptTo[0]!.address.split('@')[0]!);
          done();
        }),
      ...options,
    }).on('error', () => {});
    await new Promise<void>((resolve) => server!.listen(port, '127.0.0.1', resolve));
  }

  beforeAll(async () => {
    folder = await mkdtemp(join(tmpdir(), 'rollbook-mail-'));
    [port, database, trusted] = await Promise.all([
      freePort(),
      createDatabase(),
      certificate('ours'),
    ]);
    env = {
      ADMIN_TOKEN,
      DATABASE_URL: database.url,
      DATA_DIR: folder,
      PUBLIC_URL: 'https://rollbook.example.edu',
      // With these limits, only a shutdown ends the wait for a silent server.
      SMTP_URL: `smtp://office:p%40ss%20word@127.0.0.1:${port}?greetingTimeout=600000&socketTimeout=600000`,
      NODE_EXTRA_CA_CERTS: join(folder, 'ours.pem'),
    };
    service = await spawnServe({ env });
  });
  afterAll(async () => {
    await service?.stop('SIGKILL');
    await new Promise<void>((resolve) => (server ? server.close(resolve) : resolve()));
    await database.drop();
    await rm(folder, { recursive: true, force: true });
  });

  it.each<[string, () => SMTPServerOptions | Promise<SMTPServerOptions>, RegExp]>([
    [
      'certificate',
      () => certificate('theirs'),
      /certificate is not trusted.*self.signed.*NODE_EXTRA_CA_CERTS/,
    ],
    [
      'login',
      () => ({ onAuth: (_, __, done) => done(new Error('Locked')) }),
      /refused the login.*535 Locked/,
    ],
    [
      'sender',
      () => ({ onMailFrom: (_, __, done) => done(refusal(553, '5.1.0 Not yours')) }),
      /refused the sender.*553 5\.1\.0 Not yours.*MAIL_FROM/,
    ],
    [
      'policy',
      () => ({ onRcptTo: (_, __, done) => done(refusal(550, 'Administrative prohibition')) }),
      /550 Administrative prohibition/,
    ],
  ])('parks a mail for the %s, says why, and sends it after a retry', async (id, fault, reason) => {
    await listen(await fault());
    await enrol(id);
    await until(async () => reason.test((await parked())[0]?.error ?? ''));
    expect(inbox).toEqual([]);
    await listen();
    await retry();
    expect(await delivered(1)).toEqual([id]);
  });

  it("keeps a link out of the reason when a filter quotes it, and out of the process's log", async () => {
    let secret = '';
    await listen({
      onData: (stream, _, done) =>
        void simpleParser(stream).then(({ text }) => {
          const [link, fragment] = /https:\S+#(\S+)/.exec(text!)!;
          secret = fragment!;
          done(refusal(554, `${link} is listed`));
        }),
    });
    await http().post('/students/login/login/invitation').expect(200);
    await until(async () =>
      /set-password#\[secret\] is listed/.test((await parked('account-mail'))[0]?.error ?? ''),
    );
    expect(JSON.stringify(service.output)).not.toContain(secret);
    await listen();
    await retry('account-mail');
    expect(await delivered(1)).toEqual(['login']);
    await http().post('/auth/link').send({ secret }).expect(404);
  });

  it('shows parked mail to the operator, and sends the others once each when one is skipped meanwhile', async () => {
    const ids = ['a', 'b', 'c', 'd'];
    const skip = () => http().post('/admin/consumers/mail/skip').send({ position });
    await listen({
      onRcptTo({ address }, _, done) {
        if (address.startsWith('unknown')) return done(refusal(550, '5.1.1 No such user'));
        // The skip lands while this mail is on its way.
        if (address.startsWith('b@')) return void skip().then(() => done());
        done();
      },
    });
    await enrol('unknown');
    const { position, error } = await until(async () => (await parked())[0]).then((one) => one!);
    expect(error).toContain('550 5.1.1 No such user');
    expect((await http().get('/admin/consumers/mail')).body).toMatchObject({
      status: 'active',
      parked: 1,
    });
    expect((await http().get('/metrics')).text).toMatch(/parked\S*"mail"\S* 1$/m);
    const status = await runCli(['consumers', 'status'], { env });
    expect([status.code, status.stdout + status.stderr]).toEqual([
      0,
      expect.stringMatching(/^mail .* active .* 1$/m),
    ]);

    await http().post('/admin/consumers/mail/pause').expect(200);
    for (const id of ids) await enrol(id);
    await until(
      async () =>
        (await http().get('/admin/events?type=student.welcomed&tag=student:d')).body.items.length,
    );
    await http().post('/admin/consumers/mail/resume').expect(200);
    await until(async () => (await http().get('/admin/consumers/mail')).body.lag === 0);
    expect(await delivered(ids.length)).toEqual(ids);
  });

  it('stops on SIGTERM while the server is silent, and sends that mail after a restart', async () => {
    let isWaiting = false;
    await listen({ onRcptTo: () => void (isWaiting = true) });
    await enrol('patient');
    await until(() => isWaiting);
    service.child.kill('SIGTERM');
    await until(() => service.child.exitCode !== null);
    expect(service.child.exitCode).toBe(0);

    await listen();
    service = await spawnServe({ env });
    expect(await delivered(1)).toEqual(['patient']);
  });
});
