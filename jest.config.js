import { availableParallelism } from 'node:os';
import { buildArgv } from 'jest';

/** Tests that need several processes, a server or a browser. A release's test keeps its name. */
export const SYSTEM_TESTS = ['\\.system\\.test\\.ts$', '/test/releases/.*\\.test\\.ts$'];

const namesPaths = (await buildArgv())._.length > 0;

export default {
  roots: ['<rootDir>/src', '<rootDir>/test'],
  testRegex: ['/src/.*\\.spec\\.ts$', '/test/.*\\.test\\.ts$'],
  // A path on the command line runs whatever it matches, system tests too.
  testPathIgnorePatterns: namesPaths ? [] : SYSTEM_TESTS,
  extensionsToTreatAsEsm: ['.ts'],
  // `isolatedModules` in tsconfig.json makes this transpile only; `npm run typecheck` checks types.
  transform: { '\\.ts$': ['ts-jest', { useESM: true }] },
  moduleNameMapper: {
    '^(\\.{1,2}/.*)\\.js$': ['$1.ts', '$1.js'],
    '^@electric-sql/pglite$': '<rootDir>/test/support/jest/pglite.js',
  },
  testEnvironment: '<rootDir>/test/support/jest/environment.js',
  runtime: '<rootDir>/test/support/jest/runtime.js',
  globalSetup: '<rootDir>/test/support/jest/global-setup.js',
  globalTeardown: '<rootDir>/test/support/jest/global-teardown.js',
  reporters: ['default', '<rootDir>/test/support/jest/skip-reporter.js'],
  testTimeout: 60_000,
  // Jest's default leaves a core idle, which is half of a small machine.
  maxWorkers: Math.min(availableParallelism(), 4),
  // The packages' own registries keep each file's classes, so a worker grows with each file.
  workerIdleMemoryLimit: '1GB',
};
