// Checks rollbook-toolkit in the example, on the oldest and on the newest of what it supports.
import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY } from '../docs/pages.js';
import { checkImport, checkOneNest } from './installed.js';
import { INSTALL, run, step } from './run.js';

const NAME = 'rollbook-toolkit';
const MOST_PACKAGES = 30;

/** Each setting changes the example's package.json, where `undefined` removes a package. */
const SETTINGS = {
  // The low ends of the ranges in scripts/toolkit/manifest.js. The first patches of Nest 11.0 name
  // Nest 10 as their peer, and cannot be installed.
  oldest: {
    type: 'commonjs',
    dependencies: {
      '@nestjs/common': '11.0.21',
      '@nestjs/core': '11.0.21',
      '@nestjs/cqrs': '11.0.3',
      '@nestjs/platform-express': undefined,
      '@nestjs/platform-fastify': '11.0.21',
      '@nestjs/swagger': '11.0.7',
      '@nestjs/typeorm': '11.0.0',
      'class-validator': '0.14.1',
      pg: '8.16.0',
      typeorm: '0.3.21',
    },
    devDependencies: { '@nestjs/testing': '11.0.21', jest: '^29.7.0', typescript: '5.7.3' },
    files: {
      'fastify-adapter.ts': 'src/http-adapter.ts',
      'swagger.test.ts': 'test/swagger.test.ts',
      'jest.config.cjs': 'jest.config.cjs',
    },
    // PGlite needs the first flag under Jest. The second spares the optimising of its WebAssembly.
    tests: ['--experimental-vm-modules', '--liftoff-only', 'node_modules/jest/bin/jest.js', '-i'],
  },
  // It has no Swagger. Vitest 5 needs Node 22.
  newest: {
    type: 'module',
    devDependencies: { vitest: '^4.0.0' },
    files: { 'vitest.config.mjs': 'vitest.config.mjs' },
    tests: ['node_modules/vitest/vitest.mjs', 'run', '--maxWorkers=1', '--execArgv=--liftoff-only'],
  },
};

function copyExample(project, { type, dependencies, devDependencies, files }) {
  cpSync(join(REPOSITORY, 'examples'), project, {
    recursive: true,
    filter: (path) => !/examples[\\/](node_modules|dist)$/.test(path),
  });
  const added = { 'host.test.ts': 'test/host.test.ts', 'node-test.cjs': 'node-test.cjs', ...files };
  for (const [from, to] of Object.entries(added)) {
    cpSync(join(import.meta.dirname, 'fixtures', from), join(project, to));
  }
  const path = join(project, 'package.json');
  const manifest = { ...JSON.parse(readFileSync(path, 'utf8')), type };
  Object.assign(manifest.dependencies, dependencies);
  Object.assign(manifest.devDependencies, devDependencies);
  writeFileSync(path, JSON.stringify(manifest));
}

/** Counts the package and all that its dependencies bring, shared with a peer or not. */
async function checkSlim(project) {
  const installed = JSON.parse(await run(project, 'npm', 'query', '*'));
  const byLocation = new Map(installed.map((one) => [one.location, one]));
  const brought = new Set([byLocation.get(`node_modules/${NAME}`)]);
  for (const { to, dependencies = {} } of brought) {
    for (const needed of to.map((location) => byLocation.get(location))) {
      if (needed.name in dependencies) brought.add(needed);
    }
  }
  const names = [...brought].map(({ name }) => name);
  assert.ok(names.includes('prom-client'), 'The dependencies were not found.');
  assert.ok(names.length <= MOST_PACKAGES, `It brings ${names.length}: ${names.join(', ')}`);
}

async function checkGenerators(project) {
  await run(project, `node_modules/.bin/${NAME}`, 'generate', 'aggregate', 'Shelf', '--no-spec');
  const code = readFileSync(join(project, 'src/shelf/shelf.aggregate.ts'), 'utf8');
  assert.match(code, /from 'rollbook-toolkit'/);
}

export async function checkToolkit(name, tarball, project) {
  const setting = SETTINGS[name];
  const check = (what, work) => step(`${NAME}, ${name}: ${what}`, work);
  copyExample(project, setting);
  await check('installs', () => run(project, 'npm', ...INSTALL, tarball));
  await check('has one Nest', () => checkOneNest(project, NAME));
  await check(`brings at most ${MOST_PACKAGES} packages`, () => checkSlim(project));
  await check('can be imported', () => checkImport(project, NAME));
  await check('generates', () => checkGenerators(project));
  await check('the example builds', () => run(project, 'npm', 'run', 'build'));
  await check('its tests pass', () => run(project, process.execPath, ...setting.tests));
}
