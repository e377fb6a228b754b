import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { describeWhen, findProgram, freePort } from './postgres.js';
import { until } from './until.js';

export function describeOnRedis(name: string, suite: () => void) {
  describeWhen(findProgram('redis-server'), 'redis-server installed', name, suite);
}

/** A Redis of the caller's own, on a free loopback port. It keeps nothing over `stop` and `resume`. */
export async function startRedis() {
  const port = await freePort();
  const launch = async () => {
    const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', ''];
    // Redis would load a dump.rdb that another one has left in the folder.
    args.push('--dbfilename', `${randomUUID()}.rdb`);
    const child = spawn(findProgram('redis-server'), args, { cwd: tmpdir() });
    const kill = () => child.kill('SIGKILL');
    process.once('exit', kill);
    const closed = once(child, 'close').finally(() => process.off('exit', kill));
    let log = '';
    child.stdout.on('data', (chunk) => (log += chunk));
    await until(() => {
      if (child.exitCode !== null) throw new Error(`redis-server did not start:\n${log}`);
      return log.includes('Ready to accept connections');
    });
    return async () => void (kill(), await closed);
  };
  let end = await launch();
  return {
    url: `redis://127.0.0.1:${port}`,
    stop: () => end(),
    resume: async () => void (end = await launch()),
  };
}
