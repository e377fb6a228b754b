import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import pg from 'pg';
import { findProgram } from '../../test/support/local-server.js';
import { countSubscriptions, insertCourse, insertStudent } from '../contenders/read-model.js';
import { takeTurns } from './compare.js';
import { startPlainNest, startRollbook } from './instances.js';
import { checkRules } from './rules.js';
import { countStatements, uncounted } from './statements.js';
import { ADMIN_TOKEN } from './watched-cli.js';
import { COURSES } from './workload.js';

const SCRIPT = fileURLToPath(new URL('subscribe.lua', import.meta.url));
const CATCH_UP_LIMIT_MS = 120_000;

/** A read model's table is named after its projector's version, which differs between builds. */
async function tableOf(pool, projector) {
  const { rows } = await pool.query('SELECT tables FROM rollbook.checkpoints WHERE name = $1', [
    projector,
  ]);
  return rows[0].tables[0];
}

const rollbook = {
  name: 'rollbook',
  store: 'rollbook',
  start: startRollbook,
  async counts(pool) {
    const roster = await tableOf(pool, 'subscriptions');
    const seats = await tableOf(pool, 'course-seats');
    const { rows } = await pool.query(`
      SELECT (SELECT count(*) FROM ${roster})::int AS subscriptions,
             (SELECT sum(taken) FROM ${seats})::int AS seats,
             (SELECT count(*) FROM rollbook.events WHERE type = 'student.subscribed')::int AS events`);
    return rows[0];
  },
  async isBehind(pool) {
    const { rowCount } = await pool.query(
      'SELECT FROM rollbook.checkpoints WHERE position < (SELECT max(position) FROM rollbook.events)',
    );
    return rowCount > 0;
  },
};

const plain = {
  name: 'plain',
  store: 'sql',
  start: startPlainNest,
  counts: countSubscriptions,
  isBehind: async () => false,
  // The store was seeded by another contender, so this one has not yet shown that it keeps the rules.
  checkRules: (pool, [instance]) =>
    checkRules(
      {
        registerStudent: (id) => insertStudent(pool, id),
        defineCourse: (id, capacity) => insertCourse(pool, id, capacity),
        subscribe: (studentId, id) => instance.post(`/courses/${id}/subscriptions`, { studentId }),
      },
      'plain',
    ),
};

/**
 * Drives `rollbook serve` and the plain Nest service with wrk, in turns. A shape has `instances`,
 * `clients` over all of them and, if it wants them, `commitDelayMs` and `countsStatements`.
 */
export function compareOverHttp(bench, shape) {
  if (!findProgram('wrk')) throw new Error(`The case ${bench.name} needs wrk: install it.`);
  const services = bench.settings.peers ? [rollbook, plain] : [rollbook];
  const sides = services.map((service) => new HttpSide(bench, shape, service));
  return takeTurns(bench, sides, bench.settings.http);
}

class HttpSide {
  rounds = [];
  #instances = [];
  #database;
  #pool;
  #statements;
  #nextSubscription = 0;
  // wrk hangs up on the requests that are running when its time ends, so they may be stored or not.
  #leastStored;
  #mostStored;
  #stored;

  constructor(bench, shape, service) {
    Object.assign(this, { bench, shape, service, name: service.name });
  }

  async open() {
    const { instances, commitDelayMs, countsStatements } = this.shape;
    const { name, url } = (this.#database = await this.bench.stores.copy(this.service.store));
    if (countsStatements || this.bench.settings.statements) {
      this.#statements = await countStatements(this.#database);
    }
    this.#pool = new pg.Pool({ connectionString: this.#statements ? uncounted(url) : url, max: 1 });
    if (commitDelayMs) {
      await this.#pool.query(`ALTER DATABASE ${name} SET commit_delay = ${commitDelayMs * 1000}`);
      await this.#pool.query(`ALTER DATABASE ${name} SET commit_siblings = 0`);
    }
    await Promise.all(
      Array.from({ length: instances }, async () => {
        this.#instances.push(await this.service.start(url));
      }),
    );
    await this.service.checkRules?.(this.#pool, this.#instances);
    await this.#catchUp();
    this.#leastStored = this.#mostStored = this.#stored = await this.#count();
  }

  async measure(seconds) {
    const { cpuProf, statements: print } = this.bench.settings;
    const label = `${this.bench.name}-${this.name}-${this.rounds.length + 1}`;
    await this.#statements?.reset();
    const cpuBefore = await this.#cpuMs(
      cpuProf && this.service === rollbook && resolve(cpuProf, label),
    );
    const { commands, ...round } = await this.drive(seconds);
    round.cpuMsPerCommand = ((await this.#cpuMs()) - cpuBefore) / commands;
    console.error(`  ${label}: ${Math.round(round.perSecond)}/s, p50 ${round.p50Ms.toFixed(2)} ms`);
    if (this.#statements) {
      round.statementsPerCommand = await this.#statements.perCommand(commands, print);
    }
    this.rounds.push(round);
  }

  async drive(duration) {
    const { answered, refused, broken, sent, seconds, p50Ms, p99Ms } = await this.#wrk(duration);
    if (answered === 0 || refused + broken > 0) {
      throw new Error(`${this.name} answered ${answered}, refused ${refused} and lost ${broken}.`);
    }
    this.#nextSubscription += Math.max(...sent) * sent.length;
    this.#leastStored += answered;
    this.#mostStored += sent.reduce((sum, count) => sum + count);

    const catchUpMs = await this.#catchUp();
    const before = this.#stored;
    const stored = (this.#stored = await this.#count());
    assert.ok(
      stored >= this.#leastStored && stored <= this.#mostStored,
      `${this.name} has ${stored} subscriptions, not ${this.#leastStored} to ${this.#mostStored}.`,
    );
    this.#leastStored = stored;
    return { commands: stored - before, perSecond: answered / seconds, p50Ms, p99Ms, catchUpMs };
  }

  async close() {
    await Promise.all(this.#instances.map((instance) => instance.stop()));
    // `end` resolves before the socket has closed, so the drop may still cut that connection.
    await this.#pool?.on('error', () => undefined).end();
    await this.#database?.drop();
  }

  async #wrk(seconds) {
    const { instances, clients } = this.shape;
    const ports = this.#instances.map(({ url }) => new URL(url).port);
    const workload = [this.#nextSubscription, this.bench.settings.students, COURSES];
    const { stdout } = await promisify(execFile)(findProgram('wrk'), [
      ...['--threads', instances, '--connections', clients, '--duration', seconds],
      ...['--timeout', 30, '--script', SCRIPT, this.#instances[0].url],
      ...['--', ADMIN_TOKEN, ...workload, ...ports],
    ]);
    return JSON.parse(stdout.trim().split('\n').at(-1));
  }

  /** Waits for background work, so that it counts for this side and stays out of the other's turn. */
  async #catchUp() {
    const started = performance.now();
    do {
      assert.ok(performance.now() - started < CATCH_UP_LIMIT_MS, 'The consumers do not catch up.');
      await delay(100);
    } while (await this.service.isBehind(this.#pool));
    return performance.now() - started;
  }

  async #count() {
    const counts = await this.service.counts(this.#pool);
    const differ = new Set(Object.values(counts)).size > 1;
    assert.ok(!differ, `The counts of ${this.name} differ: ${JSON.stringify(counts)}`);
    return counts.subscriptions;
  }

  async #cpuMs(profile) {
    const times = await Promise.all(
      this.#instances.map((instance, n) => instance.cpuMs(profile && `${profile}.${n}.cpuprofile`)),
    );
    return times.reduce((sum, ms) => sum + ms);
  }
}
