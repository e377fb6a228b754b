import { resolve } from 'node:path';
import { queryOnce } from '../../test/support/local-server.js';
import { countStatements } from './statements.js';
import { percentile, summarise } from './statistics.js';
import { startWorker } from './worker-process.js';

/**
 * Puts one load on several sides, in turns. A side is named after its contender unless it gives
 * `contender`; its other fields are `store`, `pool` (over all processes) and the contender's own.
 * `route` may put something between the sides and the database.
 */
export async function compare(bench, { sides: wanted, ...load }) {
  const sides = Object.entries(wanted)
    .map(([name, options]) => new Side(bench, load, { name, contender: name, ...options }))
    .filter((side) => bench.settings.peers || side.isRollbook);
  return takeTurns(bench, sides, bench.settings);
}

/** Opens the sides, warms each up, measures them in turns, and gives their figures by name. */
export async function takeTurns(bench, sides, { seconds, warmUp }) {
  const { rounds } = bench.settings;
  try {
    for (const side of sides) await side.open();
    // So that writing out the copies does not fall into somebody's turn.
    await queryOnce(bench.stores.serverUrl, 'CHECKPOINT');
    for (const side of sides) await side.drive(warmUp);
    for (let round = 0; round < rounds; round++) {
      const first = round % sides.length;
      for (const side of [...sides.slice(first), ...sides.slice(0, first)]) {
        await side.measure(seconds);
      }
    }
    return Object.fromEntries(sides.map((side) => [side.name, summarise(side.rounds)]));
  } finally {
    for (const side of sides) await side.close();
  }
}

class Side {
  rounds = [];
  #workers = [];
  #database;
  #expected;
  #statements;

  constructor(bench, load, options) {
    this.bench = bench;
    this.load = { processes: 1, route: (url) => url, ...load };
    this.options = options;
    this.name = options.name;
    this.isRollbook = options.contender === 'rollbook';
  }

  async open() {
    const { contender, store = contender, pool = 16, ...rest } = this.options;
    const { clients, processes, route } = this.load;
    this.#database = await this.bench.stores.copy(store);
    if (this.bench.settings.statements) this.#statements = await countStatements(this.#database);
    const options = {
      ...rest,
      url: route(this.#database.url),
      pool: Math.ceil(Math.min(clients, this.bench.settings.pool ?? pool) / processes),
    };
    await Promise.all(
      Array.from({ length: processes }, async () => {
        this.#workers.push(await startWorker(contender, options));
      }),
    );
    this.#expected = (await this.#counts()).subscriptions;
  }

  async measure(seconds) {
    const { cpuProf } = this.bench.settings;
    const label = `${this.bench.name}-${this.name}-${this.rounds.length + 1}`;
    const profile = cpuProf && this.isRollbook ? resolve(cpuProf, label) : undefined;
    await this.#statements?.reset();
    const results = await this.drive(seconds, profile);
    const total = (figure) => results.reduce((sum, result) => sum + result[figure], 0);
    const latencies = results.flatMap((result) => result.latencies);
    const perSecond = total('inTime') / seconds;
    const [p50Ms, p99Ms] = [0.5, 0.99].map((fraction) => percentile(latencies, fraction));
    const cpuMsPerCommand = total('cpuMs') / total('acknowledged');
    this.rounds.push({ perSecond, p50Ms, p99Ms, cpuMsPerCommand });
    console.error(`  ${label}: ${Math.round(perSecond)}/s, p50 ${p50Ms.toFixed(2)} ms`);
    await this.#statements?.perCommand(total('acknowledged'), true);
  }

  async drive(seconds, profile) {
    const { clients, processes, rush } = this.load;
    const { students } = this.bench.settings;
    const share = { seconds, clients: clients / processes, processes, students, rush };
    const results = await Promise.all(
      this.#workers.map((worker, index) =>
        worker.ask('drive', {
          ...share,
          index,
          profile: profile && `${profile}.${index}.cpuprofile`,
        }),
      ),
    );
    for (const { acknowledged } of results) this.#expected += acknowledged;
    for (const [what, count] of Object.entries(await this.#counts())) {
      if (count === this.#expected) continue;
      throw new Error(`${this.name} acknowledged ${this.#expected}, but has ${count} ${what}.`);
    }
    return results;
  }

  async close() {
    await Promise.all(this.#workers.map((worker) => worker.stop()));
    await this.#database?.drop();
  }

  async #counts() {
    return (await this.#workers[0].ask('call', 'counts')).value;
  }
}
