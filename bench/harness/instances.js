import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, open, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { builtFile } from './build.js';
import { ADMIN_TOKEN } from './watched-cli.js';

const PLAIN_NEST = new URL('../contenders/plain-nest.js', import.meta.url);
const REPORTER = new URL('report-cpu.js', import.meta.url).href;

/** `rollbook serve` with its default settings. Its log goes to a file. */
export const startRollbook = (databaseUrl, ...flags) =>
  startInstance(builtFile('cli.js'), ['serve', '--json', ...flags], databaseUrl);

export const startPlainNest = (databaseUrl) => startInstance(PLAIN_NEST, [], databaseUrl);

async function startInstance(program, args, databaseUrl) {
  const cwd = await mkdtemp(join(tmpdir(), 'rollbook-bench-'));
  const log = await open(join(cwd, 'log'), 'w');
  const child = fork(program, args, {
    cwd,
    env: { DATABASE_URL: databaseUrl, ADMIN_TOKEN, PORT: '0' },
    execArgv: ['--import', REPORTER],
    stdio: ['ignore', 'pipe', log.fd, 'ipc'],
  });
  const exited = once(child, 'exit');
  await log.close();
  const next = async (emitter, event) => {
    const [value] = await Promise.race([once(emitter, event), exited.then(() => [])]);
    if (value !== undefined) return value;
    const lastLines = (await readFile(join(cwd, 'log'), 'utf8')).slice(-2000);
    throw new Error(`${program} has ended. The end of its log in ${cwd}:\n${lastLines}`);
  };
  const { url } = JSON.parse(await next(child.stdout, 'data'));

  return {
    url,
    /** Gives the CPU time so far. With `profile`, a file, it profiles until the next call. */
    cpuMs(profile) {
      if (child.connected) child.send({ profile });
      return next(child, 'message');
    },
    /** Gives the answer's body, or throws an error with the refusal's `code`. */
    async post(path, body) {
      const response = await fetch(url + path, {
        method: 'POST',
        headers: { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' },
        body: JSON.stringify(body),
      });
      const answer = await response.json();
      if (response.ok) return answer;
      throw Object.assign(new Error(`${path}: ${JSON.stringify(answer)}`), { code: answer.code });
    },
    async stop() {
      child.kill();
      await exited;
      await rm(cwd, { recursive: true });
    },
  };
}
