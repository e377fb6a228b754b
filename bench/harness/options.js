import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { cases } from '../cases/index.js';

const names = cases.map(({ name }) => name);

const number = (holds, rule) => (text) => {
  if (!holds(Number(text))) throw new InvalidArgumentError(`It must be ${rule}.`);
  return Number(text);
};
const duration = number((n) => n > 0 && n <= 600, 'above 0 and at most 600');
const atLeast = (least) =>
  number((n) => Number.isInteger(n) && n >= least, `a whole number, ${least} or more`);
const listOf = (known) => (text) => {
  const chosen = text.split(',');
  if (chosen.every((name) => known.includes(name))) return chosen;
  throw new InvalidArgumentError(`Choose from ${known.join(', ')}.`);
};
const build = (text) => {
  if (text === 'released') return text;
  if (existsSync(resolve(text, 'cli.js'))) return resolve(text);
  throw new InvalidArgumentError('It must be a folder that holds cli.js, or "released".');
};

export function readOptions() {
  return new Command('npm run bench --')
    .description(
      'Measures the built service (dist/) in turns with its peers, on a temporary PostgreSQL ' +
        'server or the one at BENCH_DATABASE_URL.',
    )
    .option('--json', 'print one JSON value')
    .option('--only <cases>', `run some of ${names.join(', ')}`, listOf(names))
    .option('--no-peers', 'measure Rollbook alone')
    .option('--seconds <n>', 'length of a round (default: 2.5, and 3 over HTTP)', duration)
    .option('--warm-up <n>', 'seconds of warm-up (default: 1.5, and 10 over HTTP)', duration)
    .option('--rounds <n>', 'rounds to take the median of', atLeast(1), 3)
    .option('--events <n>', 'size of the large store', atLeast(20_000), 1_000_000)
    .option('--import-times <n>', "size of the large import, in OULAD's", atLeast(1), 10)
    .option('--pool <n>', "connections of a peer, in place of each case's own", atLeast(1))
    .option('--build <dist>', 'measure another build: its dist folder, or "released"', build)
    .option('--statements', "list each round's SQL statements by text and count")
    .option('--cpu-prof <folder>', "write a CPU profile of each of Rollbook's rounds")
    .parse()
    .opts();
}
