import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const REPORTER = new URL('report-memory.js', import.meta.url).href;
export const ADMIN_TOKEN = 'benchmark-admin-token';

/** Runs `rollbook ... --json` with default settings. `memory` follows the process's own reports. */
export function watchCli(args, { url, cwd }) {
  const child = spawn(process.execPath, ['--import', REPORTER, CLI, ...args, '--json'], {
    cwd,
    env: { DATABASE_URL: url, ADMIN_TOKEN, PORT: '0' },
    stdio: ['ignore', 'pipe', 'ignore', 'pipe'],
  });
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  const exited = once(child, 'close').finally(() => process.off('exit', kill));
  const memory = {};
  createInterface(child.stdio[3]).on('line', (line) => Object.assign(memory, JSON.parse(line)));
  return { child, memory, exited };
}
