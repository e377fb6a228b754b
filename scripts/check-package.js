// Installs the package as its users do, outside the checkout, and uses it. Needs a built `dist`.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { checkImport, checkOneNest, checkService } from './package/installed.js';
import { run } from './package/run.js';

const REPOSITORY = resolve(import.meta.dirname, '..');
const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];
const scratch = mkdtempSync(join(tmpdir(), 'rollbook-package-'));

async function step(name, work) {
  const started = performance.now();
  await work();
  console.log(`ok  ${name} (${Math.round((performance.now() - started) / 1000)} s)`);
}

async function installAndUse(source, project, specifier) {
  await step(`${source}: installs`, () => run(project, 'npm', ...INSTALL, specifier));
  await step(`${source}: has one Nest`, () => checkOneNest(project));
  await step(`${source}: can be imported`, () => checkImport(project));
  await step(`${source}: imports a file and serves it`, () => checkService(project));
}

async function fromTarball() {
  const pack = ['pack', '--json', '--ignore-scripts', '--pack-destination', scratch];
  const [{ filename, files }] = JSON.parse(await run(REPOSITORY, 'npm', ...pack));
  const shipped = /^(dist\/|schematics\/|(package\.json|README\.md|LICENSE)$)/;
  const strays = files.filter(({ path }) => !shipped.test(path) || path.includes('.spec.'));
  assert.deepEqual(strays, [], 'The tarball holds files that are not part of the package.');

  const project = join(scratch, 'examples');
  cpSync(join(REPOSITORY, 'examples'), project, {
    recursive: true,
    filter: (path) => !/examples[\\/](node_modules|dist)$/.test(path),
  });
  await installAndUse('tarball', project, join(scratch, filename));
  for (const type of ['module', 'commonjs']) {
    await step(`tarball: the example builds and passes with "type": "${type}"`, async () => {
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

const failures = (await Promise.allSettled([fromTarball(), fromGit()])).filter(
  ({ status }) => status === 'rejected',
);
for (const { reason } of failures) console.error(reason.message);
if (failures.length === 0) rmSync(scratch, { recursive: true });
else console.error(`The projects are kept in ${scratch}.`);
process.exitCode = failures.length === 0 ? 0 : 1;
