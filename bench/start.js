// Runs before the peers are installed, so it imports none of them.
import { execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { releasedBuild } from '../test/support/released-build.js';
import { useBuild } from './harness/build.js';
import { readOptions } from './harness/options.js';

const path = (name) => fileURLToPath(new URL(name, import.meta.url));
const changedAt = (name) => (existsSync(path(name)) ? statSync(path(name)).mtimeMs : 0);
// Standard output is kept for the results.
const run = (command, folder) => execSync(command, { cwd: path(folder), stdio: ['ignore', 2, 2] });

const options = readOptions();
if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('npm ci --ignore-scripts', '.');
}
if (!options.build && !existsSync(path('../dist/cli.js'))) run('npm run build', '..');
useBuild(options.build === 'released' ? await releasedBuild() : options.build);

const { runBenchmark } = await import('./harness/benchmark.js');
await runBenchmark(options);
