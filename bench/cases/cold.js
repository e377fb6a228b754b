import assert from 'node:assert/strict';
import { summarise } from '../harness/statistics.js';
import { withWorker } from '../harness/worker-process.js';
import { courseId, LARGE_COURSE, studentId } from '../harness/workload.js';

export default {
  name: 'cold',
  title: "A new process's first decision on a course with a long history, and its second",
  async run({ settings, stores }) {
    const database = await stores.copy('large');
    const rounds = [];
    for (let round = 0; round < settings.rounds; round++) {
      await withWorker('rollbook', { url: database.url }, async ({ ask }) => {
        const subscribe = (n, course) => ask('call', 'subscribe', studentId(2 * round + n), course);
        const seatsTaken = async () => (await ask('call', 'seatsTaken', LARGE_COURSE)).value;
        const tagEvents = await seatsTaken();
        await subscribe(0, courseId(0)); // Connects and prepares, but caches another course.
        const cold = await subscribe(0, LARGE_COURSE);
        const warm = await subscribe(1, LARGE_COURSE);
        assert.equal(await seatsTaken(), tagEvents + 2);
        rounds.push({ tagEvents, coldMs: cold.ms, warmMs: warm.ms });
      });
    }
    await database.drop();
    return { rollbook: summarise(rounds) };
  },
};
