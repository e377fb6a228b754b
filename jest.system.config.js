import quick, { SYSTEM_TESTS } from './jest.config.js';

export default {
  ...quick,
  testRegex: SYSTEM_TESTS,
  testPathIgnorePatterns: [],
  // These tests often wait for a time limit or another process, and the extra worker uses that time.
  maxWorkers: quick.maxWorkers + 1,
  // This only ends a test that hangs. Some start six processes, on cores that the workers share.
  testTimeout: 180_000,
};
