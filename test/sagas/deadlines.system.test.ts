import { schedule } from '../../src/event-sourcing/index.js';
import { describeOnServer } from '../support/postgres.js';
import { latch, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { RecallBook, useLibrary } from './fixtures/library.js';

const library = useLibrary();
const BY_HAND = { runConsumers: false };
const DAY = 86_400_000;
const recall = (id: string, ms = 0, key = id) =>
  schedule(new RecallBook(id), { key, at: library.clock.in(ms) });

describeOnServer('deadlines on several instances', () => {
  it('fire on one instance each, after falling due while all were down', async () => {
    const first = await library.start();
    await first.store.append(range(300).map((n) => recall(`book-${n}`, DAY)));
    await first.stop();
    library.clock.time += 2 * DAY;
    const options = { commands: { concurrency: 10 } };
    const [a, b] = await Promise.all([library.start([], options), library.start([], options)]);
    await until(async () => (await a.scheduled.list()).length === 0);
    expect(new Set(await a.recalled()).size).toBe(300);
    expect(a.desk.contexts.length + b.desk.contexts.length).toBe(300);
  });

  it('take effect once when a second instance runs them beside the first', async () => {
    const [a, b] = [await library.start([], BY_HAND), await library.start([], BY_HAND)];
    const gate = latch();
    a.desk.before = b.desk.before = () => gate.opened;
    await a.store.append(recall('a'));
    const runs = [a.scheduled.runDue()];
    await until(() => a.desk.contexts.length === 1);
    const { open } = (
      await a.dataSource.query(
        `SELECT count(*)::int AS open FROM pg_stat_activity
         WHERE datname = current_database() AND state LIKE 'idle in transaction%'`,
      )
    )[0];
    await a.dataSource.query(`UPDATE ${library.schema}.stored_commands SET held_until = now()`);
    runs.push(b.scheduled.runDue());
    await until(() => b.desk.contexts.length === 1);
    gate.open();
    await Promise.all(runs);
    expect(open).toBe(0);
    expect(await a.recalled()).toEqual(['a']);
  });
});
