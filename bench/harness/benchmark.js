import { cpus, totalmem } from 'node:os';
import { canStartPostgres, queryOnce, startPostgres } from '../../test/support/local-server.js';
import { cases } from '../cases/index.js';
import { compare } from './compare.js';
import { Stores } from './stores.js';
import { studentsFor } from './workload.js';

// Ordinary sizing for a small server. Everything that makes a commit durable keeps its default.
const SERVER_SETTINGS = {
  shared_buffers: '512MB',
  max_wal_size: '4GB',
  shared_preload_libraries: 'pg_stat_statements',
  // Counting costs time, so only the databases that ask for it are counted.
  'pg_stat_statements.track': 'none',
};

export async function runBenchmark(options) {
  const started = performance.now();
  const server = await openServer();
  const settings = { ...options, ...durationsOf(options) };
  const stores = new Stores(server.url, settings);
  try {
    const report = { ratios: {}, cases: {}, settings, machine: await describeMachine(server.url) };
    for (const { name, title, run, ratios = {}, onRequest } of cases) {
      if (options.only ? !options.only.includes(name) : onRequest) continue;
      console.error(`${name}: ${title}`);
      const bench = { name, settings, stores, compare: (load) => compare(bench, load) };
      const sides = await run(bench);
      report.cases[name] = { title, sides };
      for (const [ratio, [figure, side, baseline]] of Object.entries(ratios)) {
        if (baseline && !sides[baseline]) continue;
        const divisor = baseline ? sides[baseline][figure] : 1;
        report.ratios[ratio] = Number((sides[side][figure] / divisor).toFixed(3));
      }
    }
    report.elapsedSeconds = Math.round((performance.now() - started) / 1000);
    if (options.json) console.log(JSON.stringify(report, null, 2));
    else print(report);
  } finally {
    await stores.dropAll().finally(server.stop);
  }
}

function durationsOf(options) {
  const { rounds, seconds = 2.5, warmUp = Math.min(1.5, seconds) } = options;
  // wrk takes whole seconds.
  const http = {
    seconds: Math.ceil(options.seconds ?? 3),
    warmUp: Math.ceil(options.warmUp ?? 10),
  };
  const students = studentsFor(warmUp + seconds * rounds, http.warmUp + http.seconds * rounds);
  return { seconds, warmUp, http, students };
}

async function openServer() {
  const url = process.env.BENCH_DATABASE_URL;
  if (url) return { url, stop: async () => {} };
  if (!canStartPostgres()) throw new Error('Install PostgreSQL, or set BENCH_DATABASE_URL.');
  return startPostgres(SERVER_SETTINGS);
}

async function describeMachine(url) {
  const [{ postgres, fsync, commit }] = await queryOnce(
    url,
    `SELECT current_setting('server_version') AS postgres, current_setting('fsync') AS fsync,
            current_setting('synchronous_commit') AS commit`,
  );
  if (fsync !== 'on' || commit === 'off') {
    throw new Error(
      'The benchmark measures durable commits: turn on fsync and synchronous_commit.',
    );
  }
  const [cpu, cores, memoryGb] = [cpus()[0].model, cpus().length, Math.round(totalmem() / 2 ** 30)];
  return { cpu, cores, memoryGb, node: process.version, postgres, fsync };
}

function print({ cases, ratios, machine, elapsedSeconds }) {
  for (const { title, sides } of Object.values(cases)) {
    console.log(`\n${title}`);
    const medians = Object.entries(sides).map(([side, { rounds, ...figures }]) => [side, figures]);
    console.table(Object.fromEntries(medians));
  }
  if (Object.keys(ratios).length > 0) console.table(ratios);
  console.log({ ...machine, elapsedSeconds });
}
