import { EventFeed, fold, projectFold } from '../../src/event-sourcing/index.js';
import { serverOptions } from '../support/database.js';
import { describeOnServer } from '../support/postgres.js';
import { startProxy } from '../support/proxy.js';
import { range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { MeterCleaned, MeterRead, readings, totals, useMeters } from './fixtures/meters.js';

describeOnServer('instances that share a store', () => {
  const meters = useMeters();

  it('count 320 events of 8 writers exactly once, in log order', async () => {
    const apps = [await meters.start([totals()]), await meters.start([totals()])];
    await Promise.all(
      range(8).map(async (writer) => {
        for (const reading of readings(40)) await apps[writer % 2].store.append(reading);
      }),
    );

    await apps[0].reach('totals');
    expect(await apps[1].totals()).toEqual(await apps[0].expected());
    expect(await apps[1].totals()).toMatchObject([{ readings: 320 }]);
  });

  it("are woken by each other's commits, with no poll", async () => {
    const options = { consumers: { pollIntervalMs: 3_600_000 } };
    const [reader, writer] = [await meters.start([totals()], options), await meters.start([])];
    await reader.status('totals', 'active');
    const feed = reader.app.get(EventFeed).follow([{ types: [MeterRead] }], { after: 0 });
    const next = feed[Symbol.asyncIterator]().next();

    await writer.store.append([new MeterCleaned(), new MeterRead('a', 1)]);

    await reader.reach('totals');
    expect((await next).value).toMatchObject({ position: 2, event: { meter: 'a' } });
  });

  it('poll when no notification comes', async () => {
    const options = { notifications: false };
    const [reader, writer] = [
      await meters.start([totals()], options),
      await meters.start([], options),
    ];
    await reader.status('totals', 'active');

    await writer.store.append(readings(1));

    await reader.reach('totals');
    expect(await reader.totals()).toMatchObject([{ readings: 1 }]);
  });

  it.each([
    ['between statements', (link) => link],
    ['in the middle of a message', (link) => link.server.write('Q\0\0\0\x40SELECT')],
  ])('take over from one that is frozen %s, and count exactly after its thaw', async (_, stall) => {
    const proxy = await startProxy(meters.url);
    const options = { runConsumers: false, writer: { holdLimitMs: 500 } };
    const frozen = await meters.start([totals()], options, serverOptions(proxy.url));
    const other = await meters.start([totals()], options);
    await other.store.append(readings(50, 5));

    const freezing = proxy.freezeAt('request', (chunk) => chunk.includes('"digest":'));
    frozen.consumers.start();
    const link = await freezing;
    proxy.accept(false);
    proxy.cutAll(link);
    stall(link);
    other.consumers.start();
    await other.reach('totals');
    link.thaw();
    proxy.accept(true);
    await frozen.store.append(readings(5, 5));
    await frozen.reach('totals');
    await frozen.stop();
    await proxy.stop();

    expect(await other.totals()).toEqual(await other.expected());
  });

  it.each([5, 1])(
    'run 20 consumers with a backlog on a pool of %i, while commands flow',
    async (max) => {
      const count = fold({ tags: ['meter'], initial: 0 }).on(MeterRead, (n) => n + 1);
      const projectors = range(20).map((n) => projectFold(`count-${n}`, count));
      const options = { runConsumers: false, consumers: { batchSize: 50 } };
      const app = await meters.start(projectors, options, serverOptions(meters.url, { max }));
      await app.store.append(readings(1000));

      app.consumers.start();
      await app.store.append(readings(1));
      expect((await app.consumers.list()).some(({ position }) => position < 1000)).toBe(true);
      await until(async () => (await app.consumers.list()).every(({ lag }) => lag === 0), 40_000);

      const counts = await app.dataSource.query('SELECT body FROM rollbook.count_19_v1');
      expect(counts).toEqual([{ body: 1001 }]);
    },
  );

  describe('with an inline projector', () => {
    const release = (version: number, options = {}, after?) =>
      meters.start([totals({ inline: true, version }, after)], options);

    it('still take commands when catching up fails on a socket of the projector', async () => {
      const quiet = { runConsumers: false };
      const app = await release(1, quiet, () => {
        throw Object.assign(new Error('The index is down.'), { code: 'ECONNREFUSED' });
      });
      await (await meters.start([], quiet)).store.append(readings(1));

      expect(await app.store.append(new MeterCleaned())).toMatchObject({ position: 2 });
    });

    it('each read complete data when two versions write in turns', async () => {
      const quiet = { runConsumers: false };
      const releases = [await release(1, quiet), await release(2, quiet)];
      for (const turn of range(6)) {
        const app = releases[turn % 2];
        await app.store.append(readings(3, 2));
        expect(await app.totals()).toEqual(await app.expected());
      }
      expect(await releases[1].consumers.list()).toMatchObject([
        { id: 'totals@1', status: 'detached', lag: 3 },
        { id: 'totals@2', status: 'active', lag: 0 },
      ]);

      await releases[0].stop();
      await expect(releases[1].consumers.remove('totals')).rejects.toThrow('part of this release');
      await releases[1].consumers.remove('totals@1');
      expect(
        await releases[1].dataSource.query(
          `SELECT typname FROM pg_type WHERE typname LIKE 'totals_v1%'`,
        ),
      ).toEqual([]);
    });

    it('catch up an idle release, and one that comes back', async () => {
      const [one, two] = [await release(1), await release(2)];
      await two.store.append(readings(3));
      await one.reach('totals');
      await one.stop();
      await two.store.append(readings(3));

      const back = await release(1, { runConsumers: false });
      expect(await back.totals()).toEqual(await back.expected());
    });

    it('build one that is far behind in the background, and are not ready until then', async () => {
      const one = await release(1);
      await one.store.append(readings(5000, 7));
      const two = await release(2, { runConsumers: false });

      await two.store.append(readings(1));
      expect(await two.consumers.isReady()).toBe(false);
      two.consumers.start();
      await until(() => two.consumers.isReady());
      await two.store.append(readings(1));

      expect(await two.totals()).toEqual(await two.expected());
    });

    it("do not fail commands for another release's event that it cannot apply", async () => {
      const one = await release(1);
      const two = await release(2, {}, ({ meter }) => meter === 'bad' && JSON.parse('{'));
      await one.store.append(new MeterRead('bad', 1));

      await two.store.append(readings(1));
      expect(await two.status('totals', 'failed')).toMatchObject({ failure: { position: 1 } });
    });
  });
});
