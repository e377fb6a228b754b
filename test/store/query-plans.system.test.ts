import { Database } from '../../src/event-sourcing/database/database.js';
import {
  DomainEvent,
  type EventQuery,
  fold,
  runInContext,
} from '../../src/event-sourcing/index.js';
import { createDatabase, describeOnServer } from '../support/postgres.js';
import { serverOptions } from '../support/database.js';
import { collect, range, startToolkit, type Toolkit } from '../support/toolkit.js';

@DomainEvent('plan.common', {
  tags: { all: () => 'all', item: 'item' },
  lateTags: { late: 'item' },
})
class Common {
  constructor(readonly item: string) {}
}

@DomainEvent('plan.rare', { tags: { all: () => 'all', item: 'item' } })
class Rare {
  constructor(readonly item: string) {}
}

const GROWTH = 30_000;
/** Far below the size of the log, and of any of its common tags. */
const FEW_TUPLES = 150;
/** A walk along a whole index returns few tuples too, but touches more pages than this. */
const FEW_BUFFERS = 200;

const needle = ['item:needle'];
const QUERIES: [string, EventQuery][] = [
  ['everything', []],
  ['a rare type', [{ types: [Rare] }]],
  ['a common type', [{ types: [Common] }]],
  ['a type that nothing has', [{ types: ['plan.none'] }]],
  ['a rare tag', [{ tags: needle }]],
  ['a common tag', [{ tags: ['all:all'] }]],
  ['a common type and a rare tag', [{ types: [Common], tags: needle }]],
  ['a rare type and a common tag', [{ types: [Rare], tags: ['all:all'] }]],
  ['a common tag, then a rare one', [{ tags: ['all:all', ...needle] }]],
  ['a rare tag, then a common one', [{ types: [Common], tags: [...needle, 'all:all'] }]],
  ['a rare tag and metadata', [{ tags: needle, metadata: { marked: true } }]],
  ['a rare type and metadata', [{ types: [Rare], metadata: { marked: true } }]],
  ['a correlation id', [{ metadata: { correlationId: 'needle' } }]],
  ['a late tag', [{ tags: ['late:needle'] }]],
  ['items of several shapes', [{ tags: needle }, { types: [Rare] }]],
];

describeOnServer('statements prepared on a tiny analysed store, once it has grown', () => {
  let database: Awaited<ReturnType<typeof createDatabase>>;
  let toolkit: Toolkit;
  const needles = fold({ tags: ['item'], initial: 0 }).on([Common, Rare], (count) => count + 1);
  const read = (query: EventQuery, backwards: boolean) => async () =>
    (await collect(toolkit.store.read(query, { backwards, limit: 6 }))).length;
  const CASES: [string, () => Promise<unknown>][] = [
    ...QUERIES.flatMap(([name, query]): typeof CASES => [
      [`${name}, forwards`, read(query, false)],
      [`${name}, backwards`, read(query, true)],
    ]),
    ['a count', () => toolkit.store.count([{ tags: needle }])],
    ['a fold', () => toolkit.repository.state({ count: needles({ item: 'needle' }) })],
    [
      'a condition',
      () => toolkit.store.append([], { failIfEventsMatch: [{ tags: ['all:all', 'item:none'] }] }),
    ],
    ['the types', () => toolkit.store.types()],
    ['a page of tags', () => toolkit.store.tags({ limit: 5 })],
    ['tags by prefix', () => toolkit.store.tags({ prefix: 'item:nee' })],
  ];

  const plantNeedles = () =>
    runInContext({ correlationId: 'needle', metadata: { marked: true } }, () =>
      toolkit.store.append([new Common('needle'), new Rare('needle')]),
    );

  /** What `work` took from the log's tables and indexes, by the backend's own counters. */
  const costOf = (work: () => Promise<unknown>) =>
    toolkit.store.transactional(async () => {
      const counted = async () => {
        const [row] = await toolkit.app.get(Database).query<{ tuples: number; buffers: number }>(
          `SELECT sum(pg_stat_get_xact_tuples_returned(oid))::int AS tuples,
                  sum(pg_stat_get_xact_blocks_fetched(oid))::int AS buffers
           FROM pg_class WHERE relnamespace = 'rollbook'::regnamespace AND relname LIKE 'event%'`,
        );
        return row!;
      };
      const before = await counted();
      await work();
      const after = await counted();
      return { tuples: after.tuples - before.tuples, buffers: after.buffers - before.buffers };
    });

  beforeAll(async () => {
    database = await createDatabase();
    // One connection, and no autovacuum, so that the plans made now are the ones in use later.
    toolkit = await startToolkit(serverOptions(database.url, { max: 1 }), {
      options: { runConsumers: false, notifications: false },
    });
    await plantNeedles();
    await toolkit.dataSource.query(`
      ALTER TABLE rollbook.events SET (autovacuum_enabled = off);
      ALTER TABLE rollbook.event_tags SET (autovacuum_enabled = off);
      ANALYZE`);
    for (const [, work] of CASES) await costOf(work);
    for (const half of range(2)) {
      await toolkit.store.append(range(GROWTH / 2).map((n) => new Common(`${half}-${n}`)));
      await plantNeedles();
    }
    await toolkit.store.append(range(1_000).map((n) => new Common(`last-${n}`)));
    await toolkit.store.count([{ tags: ['late:needle'] }]);
  });

  afterAll(async () => {
    await toolkit.stop();
    await database.drop();
  });

  it.each(CASES)('%s reads little', async (_name, work) => {
    const { tuples, buffers } = await costOf(work);
    expect(tuples).toBeLessThan(FEW_TUPLES);
    expect(buffers).toBeLessThan(FEW_BUFFERS);
  });

  it('metadata alone has no index, and the counters show it', async () => {
    const { tuples, buffers } = await costOf(read([{ metadata: { marked: false } }], false));
    expect(tuples).toBeGreaterThan(GROWTH);
    expect(buffers).toBeGreaterThan(FEW_BUFFERS);
  });
});
