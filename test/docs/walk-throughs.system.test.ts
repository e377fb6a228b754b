import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { blocksOf, filesAfter } from '../../scripts/docs/blocks.js';

const REPOSITORY = fs.realpathSync(new URL('../..', import.meta.url));
const JEST = [
  '--experimental-vm-modules',
  'node_modules/jest/bin/jest.js',
  '--json',
  '--runInBand',
];

/** Does what a page says in a copy of the repository, and gives the results of these tests. */
async function follow(name: string, ...tests: string[]) {
  const copy = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'rollbook-docs-')));
  try {
    for (const path of ['src', 'test', 'package.json', 'jest.config.js', 'tsconfig.json']) {
      fs.cpSync(join(REPOSITORY, path), join(copy, path), { recursive: true });
    }
    for (const path of ['node_modules', 'dist']) {
      fs.symlinkSync(join(REPOSITORY, path), join(copy, path));
    }
    const blocks = blocksOf({ name, text: fs.readFileSync(join(REPOSITORY, name), 'utf8') });
    for (const [path, text] of filesAfter(blocks, (at) =>
      fs.readFileSync(join(copy, at), 'utf8'),
    )) {
      fs.mkdirSync(dirname(join(copy, path)), { recursive: true });
      fs.writeFileSync(join(copy, path), text);
    }
    const { stdout } = await promisify(execFile)(process.execPath, [...JEST, ...tests], {
      cwd: copy,
      maxBuffer: 64 * 1024 * 1024,
    });
    return JSON.parse(stdout.slice(stdout.indexOf('{"numFailedTestSuites"')));
  } finally {
    fs.rmSync(copy, { recursive: true });
  }
}

describe('a reader who follows', () => {
  it.each([
    ['docs/service/tutorial.md', 'src/subscriptions/prerequisites'],
    ['docs/toolkit/getting-started.md', 'src/shows'],
  ])(
    '%s has tests that pass',
    async (page, folder) => {
      expect(await follow(page, folder)).toMatchObject({ success: true, numPassedTests: 2 });
    },
    180_000,
  );
});
