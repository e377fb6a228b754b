// Plain JavaScript, because the benchmark loads it without a compiler.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdtemp, rename, rm, symlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const RELEASED_COMMIT = '3578f7f';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const FILES = ['src', 'package.json', 'tsconfig.json', 'tsconfig.build.json'];
const TSC = join(ROOT, 'node_modules/typescript/bin/tsc');
const run = promisify(execFile);

/**
 * Gives the `dist` folder of the released version, which has `cli.js` and `index.js` but no web
 * pages. The first call compiles it from git, and it runs on this checkout's `node_modules`.
 */
export async function releasedBuild() {
  const checkout = createHash('sha256').update(ROOT).digest('hex').slice(0, 12);
  const folder = join(tmpdir(), `rollbook-${RELEASED_COMMIT}-${checkout}`);
  const dist = join(folder, 'dist');
  if (existsSync(dist)) return dist;

  // Test files run in parallel, so a build takes its final name only once it is whole.
  const draft = await mkdtemp(`${folder}-`);
  try {
    await compileInto(draft);
    await rename(draft, folder).catch((error) => {
      if (!existsSync(dist)) throw error;
    });
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  return dist;
}

async function compileInto(cwd) {
  const archive = ['archive', '--output', join(cwd, 'source.tar'), RELEASED_COMMIT, ...FILES];
  await run('git', archive, { cwd: ROOT }).catch((cause) => {
    throw new Error(
      `The released commit ${RELEASED_COMMIT} cannot be read from git. Work in a clone with its ` +
        'whole history: "git fetch --unshallow" completes a shallow one.',
      { cause },
    );
  });
  await run('tar', ['-xf', 'source.tar'], { cwd });
  await symlink(join(ROOT, 'node_modules'), join(cwd, 'node_modules'), 'junction');
  const flags = ['--noCheck', '--declaration', 'false', '--sourceMap', 'false'];
  await run(process.execPath, [TSC, '-p', 'tsconfig.build.json', ...flags], { cwd });
}
