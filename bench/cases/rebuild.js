import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { replayRowByRow } from '../contenders/row-by-row.js';
import { withWorker } from '../harness/worker-process.js';
import { COURSES, courseId, studentId } from '../harness/workload.js';

const WRITER_PAUSE_MS = 20;
const PROJECTORS = { seats: 'course-seats', roster: 'subscriptions' };

export default {
  name: 'rebuild',
  title: 'A rebuild of the large store beside a writer, against one SQL statement per event',
  ratios: {
    rebuildVsRowByRow: ['perSecond', 'seats', 'seats-row-by-row'],
    rosterRebuildVsRowByRow: ['perSecond', 'roster', 'roster-row-by-row'],
  },
  async run({ settings, stores }) {
    const { url, drop } = await stores.copy('large');
    const sides = {};
    await withWorker('rollbook', { url }, async (writer) => {
      let sent = 0;
      const write = () => {
        const [lap, n] = [Math.floor(sent / settings.students), sent++ % settings.students];
        return writer.ask('call', 'subscribe', studentId(n), courseId((n + lap) % COURSES));
      };
      await write(); // Connects and prepares.

      for (const [side, projector] of Object.entries(PROJECTORS)) {
        sides[side] = await withWorker('rollbook', { url }, ({ ask }) =>
          besideWrites(write, async () => (await ask('call', 'rebuild', projector)).value),
        );
        const { value: counts } = await writer.ask('call', 'counts');
        assert.deepEqual([counts.seats, counts.subscriptions], [counts.events, counts.events]);
        if (!settings.peers) continue;
        sides[`${side}-row-by-row`] = await besideWrites(write, () => replayRowByRow(url, side));
      }
    });
    await drop();
    return sides;
  },
};

/** Adds the longest command of one client to the figures of `work`: it bounds any hold on writers. */
async function besideWrites(write, work) {
  let running = true;
  let longestMs = 0;
  const writes = async () => {
    while (running) {
      longestMs = Math.max(longestMs, (await write()).ms);
      await sleep(WRITER_PAUSE_MS);
    }
  };
  const [figures] = await Promise.all([work().finally(() => (running = false)), writes()]);
  return { ...figures, longestWriteMs: Math.round(longestMs) };
}
