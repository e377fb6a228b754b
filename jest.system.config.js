import quick, { SYSTEM_TESTS } from './jest.config.js';

export default { ...quick, testRegex: SYSTEM_TESTS, testPathIgnorePatterns: [] };
