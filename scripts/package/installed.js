// Checks of a project that has the package installed.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ENVIRONMENT, run } from './run.js';

const BIN = 'node_modules/.bin/rollbook';
const ADMIN_TOKEN = 'a-token-for-the-package-check';

/** A second copy of a peer would have injection tokens and decorator metadata of its own. */
export async function checkOneNest(project, name) {
  const manifest = JSON.parse(readFileSync(join(project, `node_modules/${name}/package.json`)));
  const installed = JSON.parse(await run(project, 'npm', 'query', '*'));
  const required = (peer) => !manifest.peerDependenciesMeta[peer]?.optional;
  for (const peer of Object.keys(manifest.peerDependencies).filter(required)) {
    const copies = installed.filter((one) => one.name === peer).map(({ location }) => location);
    assert.deepEqual(copies, [`node_modules/${peer}`]);
  }
}

export async function checkImport(project, name) {
  const uses = {
    module: `import { EventStore } from '${name}'; console.log(EventStore.name);`,
    commonjs: `const { EventStore } = require('${name}');
      import('${name}').then((esm) => console.log(esm.EventStore === EventStore && EventStore.name));`,
  };
  for (const [type, code] of Object.entries(uses)) {
    const printed = await run(project, process.execPath, `--input-type=${type}`, '--eval', code);
    assert.equal(printed.trim(), 'EventStore');
  }
}

export async function checkService(project) {
  writeFileSync(join(project, 'students.csv'), 'student_id,name\nada,Ada Lovelace\n');
  await run(project, BIN, 'import', 'students', 'students.csv');

  const server = spawn(BIN, ['serve'], {
    cwd: project,
    env: { ...ENVIRONMENT, ADMIN_TOKEN, HOST: '127.0.0.1', PORT: '0' },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 180_000,
  });
  let log = '';
  server.stderr.on('data', (text) => (log += text));
  const exited = once(server, 'exit');
  try {
    const url = await addressOf(server);
    const get = async (path, accept) => {
      const headers = { accept, authorization: `Bearer ${ADMIN_TOKEN}` };
      const response = await fetch(new URL(path, url), { headers });
      assert.equal(response.status, 200, `GET ${path} answered ${response.status}.`);
      return response.text();
    };
    assert.match(await get('/students/ada', 'application/json'), /Ada Lovelace/);
    // The console, GraphiQL and Swagger UI need files that the compiler does not write.
    for (const page of ['/console/', '/graphql', '/docs']) {
      const scripts = [
        ...(await get(page, 'text/html')).matchAll(/<script[^>]* src=["'](.+?)["']/g),
      ];
      assert.ok(scripts.length > 0, `${page} loads no script.`);
      for (const [, source] of scripts) await get(new URL(source, url + page).href, '*/*');
    }
  } catch (cause) {
    throw new Error(`${cause.message}\n${log}`, { cause });
  } finally {
    server.kill();
    await exited;
  }
  assert.equal(server.exitCode, 0, '`rollbook serve` did not stop cleanly.');
}

async function addressOf(server) {
  for await (const line of createInterface(server.stdout)) {
    const url = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
    if (url) return url;
  }
  throw new Error('`rollbook serve` ended before it listened.');
}
