// `rollbook serve` in a process of its own, with its default settings, over keep-alive connections.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { freePort } from '../../test/support/local-server.js';
import { environment, open as openRollbook } from './rollbook.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export async function open({ url, cpuProf }) {
  const port = await freePort();
  const env = { ...environment(url), PORT: String(port) };
  const cwd = mkdtempSync(join(tmpdir(), 'rollbook-bench-'));
  const flags = cpuProf ? ['--cpu-prof', `--cpu-prof-dir=${resolve(cpuProf)}`] : [];
  const server = spawn(process.execPath, [...flags, CLI, 'serve'], { cwd, env, stdio: 'ignore' });
  const exited = once(server, 'exit');
  process.once('exit', () => server.kill());

  const reader = await openRollbook({ url });
  while (!(await fetch(`http://127.0.0.1:${port}/health/ready`).catch(() => ({}))).ok) {
    if (server.exitCode !== null) throw new Error(`rollbook serve exited with ${server.exitCode}.`);
    await delay(100);
  }

  const headers = {
    authorization: `Bearer ${env.ADMIN_TOKEN}`,
    'content-type': 'application/json',
  };
  return {
    counts: reader.counts,
    async subscribe(studentId, courseId) {
      const path = `/courses/${courseId}/subscriptions`;
      const call = request({ host: '127.0.0.1', port, method: 'POST', path, headers });
      const [response] = await once(call.end(JSON.stringify({ studentId })), 'response');
      const body = await text(response);
      if (response.statusCode !== 201) throw new Error(`${response.statusCode}: ${body}`);
    },
    async close() {
      server.kill();
      await Promise.all([exited, reader.close()]);
      rmSync(cwd, { recursive: true });
    },
  };
}
