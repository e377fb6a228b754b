import { Database } from '../../src/event-sourcing/database/database.js';
import { DomainEvent, fold } from '../../src/event-sourcing/index.js';
import { EventLog } from '../../src/event-sourcing/store/reads/event-log.js';
import { sizeOf } from '../../src/event-sourcing/store/writer/size-of.js';
import { collect, range } from '../support/toolkit.js';
import { useToolkit } from '../support/use-toolkit.js';

@DomainEvent('scan.filed', { tags: { folder: 'folder' } })
class ScanFiled {
  constructor(
    readonly folder: string,
    readonly image = '',
  ) {}
}

let applied = 0;
const images = fold({ tags: ['folder'], initial: [] as string[] }).on(
  ScanFiled,
  (all, { image }) => (applied++, [...all, image]),
);
const LARGE = 'x'.repeat(200_000);

const toolkit = useToolkit({ options: { runConsumers: false, foldCacheBytes: 1_000_000 } });

/** The number of a folder's images, and of the events that were folded to learn it. */
async function look(folder: string, asOf = {}) {
  applied = 0;
  const { all } = await toolkit.repository.state({ all: images({ folder }) }, asOf);
  return { count: all.length, applied };
}
const file = (folder: string, count: number, image = '') =>
  toolkit.store.append(range(count).map(() => new ScanFiled(folder, image)));

describe('large events', () => {
  let first: number, last: number;
  beforeAll(async () => {
    last = (await file('large', 45, LARGE)).position;
    first = last - 44;
  });

  it('end a page at 4 MiB, however well they compress', async () => {
    const { byIndex } = toolkit.app.get(Database);
    const page = await toolkit.app.get(EventLog).page(byIndex, first - 1, last, []);
    expect([page.events.length, page.last]).toEqual([21, first + 20]);
  });

  it('are all read, in both directions, with a limit, and by a decision', async () => {
    const positions = async (options: object) =>
      (await collect(toolkit.store.read([{ tags: ['folder:large'] }], options))).map(
        ({ position }) => position,
      );
    expect(await positions({})).toEqual(range(45, first));
    expect(await positions({ backwards: true, limit: 30 })).toEqual(range(30, last - 29).reverse());

    const counts: number[] = [];
    const decide = (n: number) =>
      toolkit.repository.decide({ all: images({ folder: 'large' }) }, ({ all }) => {
        counts[n] = all.length;
      });
    await Promise.all(range(2).map(decide));
    expect(counts).toEqual([45, 45]);
  });

  it('are not taken for absent on a server whose log is shorter', async () => {
    const { byIndex } = toolkit.app.get(Database);
    const head = await toolkit.store.head();
    const page = toolkit.app.get(EventLog).page(byIndex, head - 1, head + 1, ['none']);
    await expect(page).rejects.toThrow(`ends before position ${head + 1}`);
  });
});

describe('state()', () => {
  it('folds only the events since it, or a decision, last looked', async () => {
    await file('a', 3);
    expect(await look('a')).toEqual({ count: 3, applied: 3 });
    expect(await look('a')).toEqual({ count: 3, applied: 0 });
    await file('a', 2);
    expect(await look('a')).toEqual({ count: 5, applied: 2 });

    await toolkit.repository.decide({ all: images({ folder: 'a' }) }, () => new ScanFiled('a'));
    expect(await look('a')).toEqual({ count: 6, applied: 0 });
  });

  it('keeps the past and the present apart', async () => {
    const { position } = await file('b', 2);
    await file('b', 2);
    for (let round = 0; round < 2; round++) {
      expect((await look('b', { position })).count).toBe(2);
      expect((await look('b', { time: new Date(0) })).count).toBe(0);
      expect((await look('b')).count).toBe(4);
    }
  });

  it('keeps nothing of a transaction that is rolled back', async () => {
    await file('c', 1);
    const undone = toolkit.store.transactional(async () => {
      await file('c', 2);
      throw new Error(`Saw ${(await look('c')).count}.`);
    });
    await expect(undone).rejects.toThrow('Saw 3.');
    await file('other', 2);
    expect((await look('c')).count).toBe(1);
  });

  it('evicts by size, also a state that has grown step by step', async () => {
    for (const folder of ['d', 'e', 'f']) {
      await file(folder, 1, LARGE);
      await look(folder);
    }
    expect([(await look('f')).applied, (await look('d')).applied]).toEqual([0, 1]);

    const folded: number[] = [];
    while (folded.length < 14) {
      await file('g', 1, LARGE.slice(0, 40_000));
      folded.push((await look('g')).applied);
    }
    expect(folded).toEqual([...Array(13).fill(1), 14]);
  });
});

it('measures collections, bytes and cycles', () => {
  const ring = { members: range(1_000).map(() => ({ ring: {} })) };
  for (const member of ring.members) member.ring = ring;
  expect(sizeOf(ring)).toBeLessThan(1_000_000);
  for (const holder of [new Map([[1, LARGE]]), new Set([LARGE]), new Uint8Array(400_000)]) {
    expect(sizeOf({ holder })).toBeGreaterThan(400_000);
  }
});
