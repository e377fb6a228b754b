import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import request from 'supertest';
import { FolderLock } from '../../src/platform/database/folder-lock.js';
import { runCli, spawnCli, spawnServe, type ServeProcess } from '../support/cli.js';

let cwd: string;
beforeAll(async () => {
  cwd = await mkdtemp(join(tmpdir(), 'rollbook-test-'));
});
afterAll(() => rm(cwd, { recursive: true }));

describe('rollbook, before any database', () => {
  it('gives help even when a setting is wrong', async () => {
    const { code, stdout } = await runCli(['--help'], { cwd, env: { PORT: 'x' } });
    expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringMatching(/serve[^]*token/) });
    expect(existsSync(join(cwd, 'data'))).toBe(false);
  });

  it('reads .env beneath the environment, and names what is wrong', async () => {
    const folder = join(cwd, 'with-env');
    await mkdir(folder);
    await writeFile(join(folder, '.env'), '\uFEFFPORT=from-file\r\nLOG_LEVEL=from-file\r\n');
    const { code, stderr } = await runCli(['serve'], { cwd: folder, env: { LOG_LEVEL: 'own' } });

    expect(stderr).toMatch(/PORT .*"from-file"[^]*LOG_LEVEL .*"own"/);
    expect(code).toBe(1);
  });
});

// One story on one folder, since every start takes seconds.
describe('rollbook serve on the embedded database', () => {
  let server: ServeProcess;
  let token: string;
  const get = (path: string, bearer = token) =>
    request(server.url).get(path).auth(bearer, { type: 'bearer' });

  beforeAll(async () => {
    server = await spawnServe({ cwd });
    token = server.token!;
  });
  afterAll(() => server.stop('SIGKILL'));

  it('prints a token that works', async () => {
    await get('/courses').expect(200, { items: [], next: null });
  });

  it("runs another terminal's import, with that terminal's paths", async () => {
    const elsewhere = join(cwd, 'elsewhere');
    await mkdir(elsewhere);
    await writeFile(join(elsewhere, 'c.csv'), 'course_id,name,capacity\nmaths,Maths,3\n');
    const options = { cwd: elsewhere, env: { DATA_DIR: '../data' } };
    const [imported, failed] = await Promise.all([
      runCli(['import', 'courses', 'c.csv', '--json'], options),
      runCli(['import', 'courses', 'missing.csv'], options),
    ]);

    expect(JSON.parse(imported.stdout)).toMatchObject({ applied: 1 });
    expect(failed).toMatchObject({ code: 1, stderr: expect.stringContaining('missing.csv') });
    await get('/courses/maths').expect(200);
  });

  it('takes a new token at once', async () => {
    const old = token;
    token = (await runCli(['token'], { cwd })).stdout.trim();

    await get('/courses', old).expect(401);
    await get('/courses').expect(200);
  });

  it('is named to a second serve', async () => {
    const { code, stdout, stderr } = await runCli(['serve'], { cwd, env: { PORT: '0' } });
    expect(stderr).toContain(`Process ${server.child.pid} already serves`);
    expect([code, stdout]).toEqual([1, '']);
  });

  it('is not reached with a bad setting, which --json reports as its one value', async () => {
    const args = ['consumers', 'status', '--json'];
    const { code, stdout } = await runCli(args, { cwd, env: { PORT: 'x' } });
    expect([code, JSON.parse(stdout).error.code]).toEqual([1, 'invalid_settings']);
  });

  it('logs JSON lines with no token and no query string', async () => {
    await get('/students?search=Lovelace').set('X-Correlation-Id', 'logged');
    await server.waitFor(/"logged".*\n/);
    const { stderr } = server.output;
    const lines = stderr.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));

    expect(lines.at(-1)).toMatchObject({ level: 'info', path: '/students', actor: 'admin-token' });
    expect(stderr).not.toMatch(/rb_|Lovelace/);
  });

  it('frees the folder when killed; those who wait for it then take turns', async () => {
    await server.stop('SIGKILL');
    const lock = await FolderLock.tryAcquire(join(cwd, 'data'));
    const command = spawnCli(['token'], { cwd });
    const next = spawnCli(['serve'], { cwd, env: { PORT: '0' } });
    server = { ...next, url: '', token: undefined };
    await Promise.all([command, next].map(({ waitFor }) => waitFor(/Waiting for another/)));
    lock!.release();

    token = (await command.exited).stdout.trim();
    server.url = (await next.waitFor(/listening on (\S+)/))[1]!;
    await get('/courses/maths').expect(200);
  });

  it('stops cleanly on Ctrl-C, which npm delivers twice', async () => {
    server.child.kill('SIGINT');
    await server.waitFor(/stopping/);
    expect((await server.stop('SIGINT')).code).toBe(0);
  });
});
