import { Inject } from '@nestjs/common';
import { EventsHandler } from '@nestjs/cqrs';
import pg from 'pg';
import { DataSource } from 'typeorm';
import { Durable, On, Projector } from '../../src/event-sourcing/index.js';
import { serverOptions } from '../support/database.js';
import { describeOnServer, queryOnce } from '../support/postgres.js';
import { startProxy } from '../support/proxy.js';
import { until } from '../support/until.js';
import { MeterRead, readings, Total, totals, useMeters } from './fixtures/meters.js';
import { LIVE, tablesOf } from './fixtures/totals-tables.js';

describeOnServer('a rebuild', () => {
  const meters = useMeters();

  it('leaves the live tables as they were when it fails', async () => {
    const failing = totals(
      { inline: true },
      ({ amount }, { target }) => target !== 'live' && amount === 7 && JSON.parse('{'),
    );
    const app = await meters.start([failing]);
    await app.store.append(readings(10));

    await expect(app.rebuilds.rebuild('totals')).rejects.toThrow(
      'at position 7, and its live tables are unchanged',
    );
    expect(await app.totals()).toEqual(await app.expected());
    expect(await tablesOf(app)).toEqual(LIVE);
  });

  it('refuses a projector that reaches the live table through an injected repository', async () => {
    @Projector('totals', { entities: [Total], inline: true })
    class Direct {
      constructor(@Inject(DataSource) private dataSource: DataSource) {}
      @On(MeterRead) save({ meter, amount }) {
        return this.dataSource.getRepository(Total).save({ meter, sum: amount });
      }
    }
    const app = await meters.start([Direct]);
    await app.store.append(readings(2));

    await expect(app.rebuilds.rebuild('totals')).rejects.toThrow('used the live table');
    expect(await app.totals()).toMatchObject([{ sum: 2 }]);
  });

  it.each([
    [true, 100_000],
    [false, 10_000],
  ])(
    'resumes after a kill, under writes and reads (inline: %s, %i events)',
    async (inline, count) => {
      const mailed: number[] = [];
      @EventsHandler(MeterRead)
      @Durable('mail')
      class Mail {
        handle = (_, { record }) => mailed.push(record.position);
      }
      const seeder = await meters.start([totals({ inline })]);
      for (let done = 0; done < count; done += 5000) await seeder.store.append(readings(5000, 100));
      await seeder.reach('totals');
      await seeder.stop();
      const app = await meters.start([totals({ inline }), Mail]);
      let busy = true;
      const seen: number[] = [];
      const traffic = (async () => {
        while (busy) {
          await app.store.append(readings(1));
          seen.push((await app.totals()).reduce((sum, { readings }) => sum + readings, 0));
        }
      })();

      // To the database, a process that is killed is its connections going away mid-batch.
      const proxy = await startProxy(meters.url);
      let killed = false;
      const kill = (_, { record }) => {
        if (killed || record.position < count / 2) return;
        killed = true;
        proxy.accept(false);
        proxy.cutAll();
      };
      const doomed = await meters.start(
        [
          totals(
            { inline },
            (event, context) => context.target === 'rebuild' && kill(event, context),
          ),
        ],
        { runConsumers: false },
        serverOptions(proxy.url),
      );
      await expect(doomed.rebuilds.rebuild('totals')).rejects.toThrow();
      await doomed.stop();
      await proxy.stop();
      const { resumedFrom } = await app.rebuilds.rebuild('totals');
      busy = false;
      await traffic;

      await app.reach('totals');
      await app.reach('mail');
      expect(resumedFrom).toBeGreaterThan(count / 4);
      expect(await app.totals()).toEqual(await app.expected());
      expect(seen[0]).toBeGreaterThanOrEqual(count);
      expect(seen).toEqual(seen.toSorted((a, b) => a - b));
      expect(mailed).toEqual(seen.map((_, index) => count + index + 1));
    },
    180_000,
  );

  it('makes nobody wait for a long reader at the swap, on a DataSource with a schema', async () => {
    await queryOnce(meters.url, 'CREATE SCHEMA own');
    let rebuilding = false;
    const doubled = totals({ inline: true }, async ({ meter }, { manager, target }) => {
      if (rebuilding && target === 'rebuild')
        await manager.increment(Total, { meter }, 'sum', 1000);
    });
    const app = await meters.start([doubled], {}, { ...serverOptions(meters.url), schema: 'own' });
    await app.store.append(new MeterRead('a', 1));
    const reader = new pg.Client(meters.url);
    await reader.connect();
    await reader.query('BEGIN; SELECT * FROM rollbook.totals_v1');

    rebuilding = true;
    const rebuild = app.rebuilds.rebuild('totals');
    const waiting = `SELECT FROM pg_locks WHERE NOT granted AND relation = 'rollbook.totals_v1'::regclass`;
    await until(async () => (await reader.query(waiting)).rowCount);
    await app.store.append(new MeterRead('a', 1));
    expect(await app.totals()).toMatchObject([{ sum: 2 }]);
    await reader.end();

    await rebuild;
    expect(await app.totals()).toMatchObject([{ sum: 2002 }]);
  });
});
