import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { builtFile } from './build.js';

const REPORTER = new URL('report-memory.js', import.meta.url).href;
export const ADMIN_TOKEN = 'benchmark-admin-token';

/** Runs `rollbook ... --json` with default settings. `memory` follows the process's own reports. */
export function watchCli(args, { url, cwd }) {
  const child = spawn(
    process.execPath,
    ['--import', REPORTER, builtFile('cli.js'), ...args, '--json'],
    {
      cwd,
      env: { DATABASE_URL: url, ADMIN_TOKEN, PORT: '0' },
      stdio: ['ignore', 'pipe', 'ignore', 'pipe'],
    },
  );
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  const exited = once(child, 'close').finally(() => process.off('exit', kill));
  const memory = {};
  createInterface(child.stdio[3]).on('line', (line) => Object.assign(memory, JSON.parse(line)));
  return { child, memory, exited };
}

/** Runs `work(address, serve)` beside `rollbook serve` on the database at `url`. */
export async function withServer(url, work) {
  const cwd = await mkdtemp(join(tmpdir(), 'rollbook-bench-'));
  const serve = watchCli(['serve'], { url, cwd });
  try {
    const [line] = await Promise.race([once(serve.child.stdout, 'data'), serve.exited]);
    assert.equal(serve.child.exitCode, null, 'rollbook serve did not start.');
    return await work(JSON.parse(line).url, serve);
  } finally {
    serve.child.kill();
    await serve.exited;
    await rm(cwd, { recursive: true });
  }
}
