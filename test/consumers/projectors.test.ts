import { Inject } from '@nestjs/common';
import { Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import {
  ConsumerBehind,
  ConsumerFailed,
  documents,
  DocumentStore,
  EventStore,
  fold,
  On,
  projectFold,
  Projector,
} from '../../src/event-sourcing/index.js';
import { range } from '../support/toolkit.js';
import { MeterCleaned, MeterRead, readings, Total, totals, useMeters } from './fixtures/meters.js';

const meters = useMeters();
const sumOf = fold({ tags: ['meter'], initial: 0 }).on(
  MeterRead,
  (sum, { amount }) => sum + amount,
);

describe('a background projector', () => {
  it.each([
    ['JavaScript', () => JSON.parse('{'), /JSON/],
    ['SQL at once', (_, { manager }) => manager.query('SELECT 1 / 0'), /division by zero/],
    ['SQL at the flush', (_, __, total) => (total.sum = 2 ** 40), /out of range/],
  ])(
    'halts alone at an event that fails in %s, and goes on after a retry',
    async (_, fail, error) => {
      let broken = true;
      const other = projectFold('sums', sumOf);
      const app = await meters.start([
        totals({}, (event, ...rest) => broken && event.amount === 3 && fail(event, ...rest)),
        other,
      ]);
      const { eventIds } = await app.store.append(readings(5));

      expect(await app.status('totals', 'failed')).toMatchObject({
        position: 2,
        lag: 3,
        failure: {
          position: 3,
          eventId: eventIds[2],
          eventType: 'meter.read',
          attempts: 3,
          error: expect.stringMatching(error),
        },
      });
      expect(await app.totals()).toMatchObject([{ sum: 3, readings: 2 }]);
      await app.reach('sums');
      await expect(app.reach('totals')).rejects.toThrow(ConsumerBehind);

      broken = false;
      await app.consumers.retry('totals');
      await app.reach('totals');
      expect(await app.totals()).toEqual(await app.expected());
    },
  );

  it('goes on without an event that the operator skips', async () => {
    const app = await meters.start([totals({}, ({ amount }) => amount === 3 && JSON.parse('{'))]);
    await expect(app.consumers.skip('totals')).rejects.toThrow('nothing to skip');
    await app.store.append(readings(5));
    await app.status('totals', 'failed');

    await app.consumers.skip('totals');
    await app.reach('totals');

    expect(await app.totals()).toMatchObject([{ sum: 12, readings: 4 }]);
    expect(await app.consumers.get('totals')).toMatchObject({ skipped: [3], failure: null });
    expect(await app.rebuilds.verify('totals')).toMatchObject({ identical: true });
  });

  it.each([
    ['JavaScript', () => JSON.parse('{')],
    ['SQL', (total) => (total.sum = 2 ** 40)],
  ])('finds the event that fails in %s on a later page of a long backlog', async (_, fail) => {
    const projector = totals({}, ({ amount }, __, total) => amount === 17 && fail(total));
    const options = { runConsumers: false, consumers: { batchSize: 3 } };
    const app = await meters.start([projector], options);
    await app.store.append(readings(300));

    await expect(app.consumers.boot()).rejects.toThrow('failed at position 17');
    expect(await app.totals()).toMatchObject([{ readings: 16 }]);
    await app.consumers.skip('totals');
    await app.consumers.boot();
    expect(await app.totals()).toMatchObject([{ readings: 299 }]);
  });

  it('reaches the head across ten batches of other events', async () => {
    const app = await meters.start([totals()], { consumers: { batchSize: 10 } });
    const others = range(100).map(() => new MeterCleaned());
    await app.store.append([new MeterRead('a', 1), ...others, new MeterRead('a', 2), ...others]);

    await app.reach('totals');
    expect(await app.totals()).toMatchObject([{ sum: 3 }]);
  });

  it('stands still while it is paused, and waiting for it times out', async () => {
    const app = await meters.start([totals()], { runConsumers: false });
    await app.store.append(readings(2));
    await expect(app.consumers.waitFor('totals', 2, { timeoutMs: 20 })).rejects.toThrow('20 ms');

    await app.consumers.pause('totals');
    expect(await app.consumers.catchUp()).toBe(false);
    expect(await app.consumers.get('totals')).toMatchObject({ status: 'paused', position: 0 });

    await app.consumers.resume('totals');
    await app.consumers.catchUp();
    expect(await app.consumers.get('totals')).toMatchObject({ status: 'active', lag: 0 });
  });

  it.each([
    ['beginning', 'active', 3],
    ['now', 'active', 1],
    ['once', 'finished', 2],
  ] as const)('starts from %s', async (start, status, count) => {
    const before = await meters.start([]);
    await before.store.append(readings(2));
    await before.stop();
    const app = await meters.start([totals({ start })], { runConsumers: false });
    expect(await app.consumers.get('totals')).toMatchObject({ status: 'new' });

    await app.consumers.boot();
    await app.store.append(readings(1));
    await app.consumers.catchUp();

    expect(await app.consumers.get('totals')).toMatchObject({ status, lag: 0 });
    expect(await app.totals()).toMatchObject([{ readings: count }]);
  });

  it('needs a new version to become inline once it has finished', async () => {
    const app = await meters.start([totals({ start: 'once' })]);
    await app.status('totals', 'finished');
    await app.stop();

    await expect(meters.start([totals({ inline: true })])).rejects.toThrow('Raise its version');
  });

  it('may not append, and may not write a table that it has not listed', async () => {
    @Projector('meddler')
    class Meddler {
      constructor(@Inject(EventStore) private store: EventStore) {}
      @On(MeterRead) append() {
        return this.store.append(new MeterCleaned());
      }
      @On(MeterCleaned) write(_, { rows }) {
        rows(Total).put({ meter: 'x' });
      }
    }
    const app = await meters.start([Meddler, totals()], { runConsumers: false });
    await app.store.append([new MeterRead('a', 1), new MeterCleaned()]);

    await expect(app.consumers.boot()).rejects.toThrow(ConsumerFailed);
    await expect(app.consumers.boot()).rejects.toThrow('cannot append');
    await app.consumers.skip('meddler');
    await expect(app.consumers.boot()).rejects.toThrow('must list Total');
  });

  it('calls its hooks around replays and batches, and commits early on request', async () => {
    const calls: string[] = [];
    let failures = 1;
    @Projector('outside')
    class Outside {
      @On() any(_, { record, commitEarly }) {
        calls.push(`event ${record.position}`);
        if (record.position === 1) commitEarly();
        if (record.position === 2 && failures-- > 0) throw new Error('The outside store is down.');
      }
    }
    for (const hook of [
      'setUp',
      'beforeReplay',
      'afterReplay',
      'beginBatch',
      'commitBatch',
      'rollbackBatch',
    ]) {
      Outside.prototype[hook] = () => calls.push(hook);
    }
    const app = await meters.start([Outside], { runConsumers: false });
    await app.store.append([new MeterRead('a', 1), new MeterCleaned()]);
    app.consumers.start();
    await app.reach('outside');

    expect(calls).toEqual([
      ...['setUp', 'beforeReplay', 'beginBatch', 'event 1', 'commitBatch'],
      ...['beginBatch', 'event 2', 'rollbackBatch'],
      ...['beginBatch', 'event 2', 'commitBatch', 'afterReplay'],
    ]);
  });

  it('lists the known names for an unknown one', async () => {
    const app = await meters.start([totals()]);
    await expect(app.consumers.pause('total')).rejects.toThrow(
      'no consumer "total". Known: totals.',
    );
  });
});

it('refuses an append of an inline projector, and stores nothing', async () => {
  @Projector('meddler', { inline: true })
  class Meddler {
    constructor(@Inject(EventStore) private store: EventStore) {}
    @On(MeterRead) async append() {
      await Promise.resolve();
      await this.store.append(new MeterCleaned());
    }
  }
  const app = await meters.start([Meddler]);

  await expect(app.store.append(readings(1))).rejects.toThrow('A projector cannot append');
  expect(await app.store.head()).toBe(0);
});

describe('batched rows', () => {
  @Entity('samples')
  class Sample {
    @PrimaryColumn('text') meter!: string;
    @PrimaryColumn('bigint') serial!: string;
    @Column('jsonb') json!: unknown;
    @Column('text', { array: true }) list!: string[];
    @Column('timestamp') local!: Date;
    @Column('timestamptz') instant!: Date;
    @Column('bytea') bytes!: Buffer;
    @Column({ type: Boolean }) flag!: boolean;
    @Column('text', { nullable: true }) note!: string | null;
  }
  const at = new Date('2024-02-29T23:59:59.123Z');
  const sample = {
    meter: 'a',
    serial: '7',
    json: { a: ['"\\', 1] },
    list: ['{,}', '"'],
    local: at,
    instant: at,
    bytes: Buffer.from([0, 255]),
    flag: true,
  };

  it('hold every common type of column, and agree with the EntityManager', async () => {
    @Projector('samples', { entities: [Sample], inline: true })
    class Samples {
      @On(MeterRead) put(_, { rows }) {
        rows(Sample).put(sample);
      }
      @On(MeterCleaned) async mix(_, { rows, manager }) {
        const row = await rows(Sample).get({ meter: 'a', serial: 7 });
        row.note = 'rows';
        await manager.update(Sample, { note: 'rows' }, { note: 'manager', flag: false });
        (await rows(Sample).get({ meter: 'a', serial: '7' })).note += ', then rows';
      }
    }
    const app = await meters.start([Samples]);
    await app.store.append(new MeterRead('a', 1));
    await app.store.append(new MeterCleaned());

    const stored = await app.app.get(DataSource).getRepository(Sample).find();
    expect(JSON.parse(JSON.stringify(stored))).toEqual(
      JSON.parse(JSON.stringify([{ ...sample, flag: false, note: 'manager, then rows' }])),
    );
  });
});

describe('documents', () => {
  const Meter = documents<{ size: string; last: Date }>('meters', { indexes: ['size'] });

  it('are put, removed, and found by field in pages', async () => {
    @Projector('meters', { documents: [Meter] })
    class MeterDocuments {
      @On(MeterRead) keep({ meter, amount }, { documents }) {
        if (amount === 0) documents(Meter).remove(meter);
        else
          documents(Meter).put(meter, {
            size: amount > 5 ? "it's big" : 'small',
            last: new Date(amount),
          });
      }
    }
    const app = await meters.start([MeterDocuments]);
    const amounts = { a: 9, b: 1, c: 8, d: 7, e: 6 };
    await app.store.append(Object.entries(amounts).map(([meter, n]) => new MeterRead(meter, n)));
    await app.reach('meters');
    await app.store.append(new MeterRead('c', 0));
    await app.reach('meters');
    const store = app.app.get(DocumentStore);

    const search = { where: { size: "it's big" }, limit: 2 };
    const first = await store.find(Meter, search);
    const second = await store.find(Meter, { ...search, after: first.next });
    expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(['a', 'd', 'e']);
    expect(second.next).toBeNull();
    expect(await store.get(Meter, 'b')).toEqual({ size: 'small', last: new Date(1) });
    expect(await store.get(Meter, 'c')).toBeUndefined();
    await app.rebuilds.rebuild('meters');
    expect((await store.find(Meter)).items).toHaveLength(4);
  });

  it("keep a fold's state for each value of its tag", async () => {
    const Sums = projectFold('meter-sums', sumOf, { inline: true });
    const app = await meters.start([Sums]);
    await app.store.append(readings(4, 2));

    expect((await app.app.get(DocumentStore).find(Sums.documents)).items).toEqual([
      { id: 'm0', document: 6 },
      { id: 'm1', document: 4 },
    ]);
  });
});

it("gives a fold's state as of a position or a time", async () => {
  let day = 1;
  const app = await meters.start([], { clock: { now: () => new Date(Date.UTC(2024, 0, day)) } });
  for (; day <= 3; day++) await app.store.append(new MeterRead('a', day));
  const folds = { sum: sumOf({ meter: 'a' }) };

  expect(await app.repository.state(folds)).toEqual({ sum: 6 });
  expect(await app.repository.state(folds, { position: 1 })).toEqual({ sum: 1 });
  expect(await app.repository.state(folds, { time: new Date('2024-01-02') })).toEqual({ sum: 3 });
});
