// Compiles every TypeScript block of README.md and docs/ against the built package.
import { compileBlocks } from './docs/compile.js';
import { readPages } from './docs/pages.js';

const problems = compileBlocks(readPages());
for (const problem of problems) console.error(problem);
if (problems.length > 0) {
  console.error('\nA name that a page only mentions belongs in test/docs/stand-ins.ts.');
  process.exitCode = 1;
}
