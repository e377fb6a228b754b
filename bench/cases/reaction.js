import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import pg from 'pg';
import { createDatabaseOn } from '../../test/support/local-server.js';
import { startRollbook } from '../harness/instances.js';
import { countStatements, uncounted } from '../harness/statements.js';
import { summarise } from '../harness/statistics.js';

const SAMPLES_A_ROUND = 3;
const REACTION_LIMIT_MS = 30_000;
// The spells are longer than the service's poll interval of a second, and end all over it.
const quietMs = (sample, samples) => 1100 + (1000 * sample) / samples;

/** Registers a student, and times the answer and the commit of the welcome saga's event. */
async function timeWelcome(instance, observer) {
  const studentId = crypto.randomUUID();
  const student = { studentId, name: 'Ada', email: `${studentId}@example.org` };
  const started = performance.now();
  const { position } = await instance.post('/students', student);
  const answerMs = performance.now() - started;
  const welcomed = {
    name: 'welcomed',
    text: "SELECT FROM rollbook.events WHERE position > $1 AND type = 'student.welcomed'",
    values: [position],
  };
  while ((await observer.query(welcomed)).rowCount === 0) {
    assert.ok(performance.now() - started < REACTION_LIMIT_MS, 'The saga did not react.');
    await delay(1);
  }
  return { answerMs, reactionMs: performance.now() - started };
}

async function sample(sides, observer, settings, statements) {
  for (const until = performance.now() + settings.http.warmUp * 500; performance.now() < until;) {
    for (const { instance } of sides) await timeWelcome(instance, observer);
  }
  await statements?.reset();
  const samples = settings.rounds * SAMPLES_A_ROUND;
  for (let n = 0; n < samples; n++) {
    for (const { instance, rounds } of sides) {
      await delay(quietMs(n, samples));
      rounds.push(await timeWelcome(instance, observer));
    }
  }
  await statements?.perCommand(samples * sides.length, true);
}

export default {
  name: 'reaction',
  title: "From a request after a quiet spell to the commit of a saga's reaction",
  async run({ settings, stores }) {
    const database = await createDatabaseOn(stores.serverUrl);
    const statements = settings.statements ? await countStatements(database) : undefined;
    const observer = new pg.Client(statements ? uncounted(database.url) : database.url);
    const sides = [];
    const add = async (name, ...flags) =>
      sides.push({ name, rounds: [], instance: await startRollbook(database.url, ...flags) });
    try {
      await observer.connect();
      await add('same instance');
      await add('another instance', '--no-consumers');
      await sample(sides, observer, settings, statements);
    } finally {
      await Promise.all([observer.end(), ...sides.map(({ instance }) => instance.stop())]);
      await database.drop();
    }
    return Object.fromEntries(
      sides.map(({ name, rounds }) => {
        const slowestMs = Math.round(Math.max(...rounds.map(({ reactionMs }) => reactionMs)));
        return [name, { ...summarise(rounds), slowestMs }];
      }),
    );
  },
};
