// Installs the packages as their users do, outside the checkout, and uses them. Needs a built
// `dist`. The arguments name the checks to run, and with none it runs all.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RELEASED_COMMIT } from '../test/support/released-build.js';
import { REPOSITORY } from './docs/pages.js';
import { checkImport, checkOneNest, checkService } from './package/installed.js';
import { INSTALL, run, step } from './package/run.js';
import { checkToolkit } from './package/toolkit.js';
import { packToolkit } from './toolkit/pack.js';

const CHECKS = {
  git: fromGit,
  tarball: fromTarball,
  oldest: () => toolkitOn('oldest'),
  newest: () => toolkitOn('newest'),
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
if (!chosen.every((name) => Object.hasOwn(CHECKS, name))) {
  console.error(`The checks are ${Object.keys(CHECKS).join(', ')}.`);
  process.exit(2);
}
const scratch = mkdtempSync(join(tmpdir(), 'rollbook-package-'));
let toolkit;

async function toolkitOn(setting) {
  toolkit ??= packToolkit(scratch);
  await checkToolkit(setting, await toolkit, join(scratch, setting));
}

async function installAndUse(source, project, specifier) {
  await step(`${source}: installs`, () => run(project, 'npm', ...INSTALL, specifier));
  await step(`${source}: has one Nest`, () => checkOneNest(project, 'rollbook'));
  await step(`${source}: can be imported`, () => checkImport(project, 'rollbook'));
  await step(`${source}: imports a file and serves it`, () => checkService(project));
}

/** The released example stands for the programs that were written against the release. */
async function fromTarball() {
  const pack = ['pack', '--json', '--ignore-scripts', '--pack-destination', scratch];
  const [{ filename, files }] = JSON.parse(await run(REPOSITORY, 'npm', ...pack));
  const shipped = /^(dist\/|schematics\/|(package\.json|README\.md|LICENSE)$)/;
  const strays = files.filter(({ path }) => !shipped.test(path) || path.includes('.spec.'));
  assert.deepEqual(strays, [], 'The tarball holds files that are not part of the package.');

  const archive = join(scratch, 'examples.tar');
  await run(REPOSITORY, 'git', 'archive', '--output', archive, RELEASED_COMMIT, 'examples');
  await run(scratch, 'tar', '-xf', archive);
  const project = join(scratch, 'examples');
  await installAndUse('tarball', project, join(scratch, filename));
  for (const type of ['module', 'commonjs']) {
    await step(`tarball: the released example passes with "type": "${type}"`, async () => {
      await run(project, 'npm', 'pkg', 'set', `type=${type}`);
      rmSync(join(project, 'dist'), { recursive: true, force: true });
      await run(project, 'npm', 'run', 'build');
      await run(project, 'npm', 'test');
    });
  }
}

/** A repository of its own, so that what is not committed yet is checked too. */
async function fromGit() {
  const origin = join(scratch, 'rollbook.git');
  await run(scratch, 'git', 'init', '--bare', origin);
  const settings = ['user.name=check', 'user.email=check@localhost', 'commit.gpgsign=false'];
  const git = [
    'git',
    `--git-dir=${origin}`,
    '--work-tree=.',
    ...settings.flatMap((s) => ['-c', s]),
  ];
  await run(REPOSITORY, ...git, 'add', '--all');
  await run(REPOSITORY, ...git, 'commit', '--no-verify', '--message', 'The working tree');

  // This project names nothing else, so npm has to bring the peers.
  const project = join(scratch, 'empty');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }\n');
  await installAndUse('git URL', project, `git+file://${origin}`);
}

// All at once, since an install mostly waits for the registry.
const results = await Promise.allSettled(chosen.map((name) => CHECKS[name]()));
const failures = results.filter(({ status }) => status === 'rejected');
for (const { reason } of failures) console.error(reason.message);
if (failures.length === 0) rmSync(scratch, { recursive: true });
else console.error(`The projects are kept in ${scratch}.`);
process.exitCode = failures.length === 0 ? 0 : 1;
