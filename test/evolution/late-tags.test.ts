import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import {
  AppendConflict,
  Consumers,
  DocumentStore,
  DomainEvent,
  fold,
  LateTags,
  projectFold,
  TagNotIndexed,
} from '../../src/event-sourcing/index.js';
import { useHosts } from '../operations/fixtures/use-hosts.js';
import { collect, outcomeOf, range } from '../support/toolkit.js';
import { useToolkit } from '../support/use-toolkit.js';
import { appendAsOlderRelease } from './older-release.js';

@DomainEvent('book.lent', {
  tags: { book: 'bookId' },
  lateTags: { reader: 'readerId' },
  formerNames: ['book.borrowed'],
})
class BookLent {
  constructor(
    readonly bookId: string,
    readonly readerId: string | null,
  ) {}
}

@DomainEvent('reader.joined', { tags: { reader: 'readerId' } })
class ReaderJoined {
  constructor(readonly readerId: string) {}
}

const loans = fold({ tags: ['reader'], initial: 0 }).on(BookLent, (count) => count + 1);
const Loans = projectFold('loans', loans);
const by = (reader: string) => [{ tags: [`reader:${reader}`] }];
const oldLoans = (count: number, readerId: string | null, type = 'book.lent') =>
  range(count).map((n) => ({ type, tags: [`book:${n}`], data: { bookId: `${n}`, readerId } }));

describe('a log with events from before the tag', () => {
  const toolkit = useToolkit({ providers: [Loans] });
  const lateTags = () => toolkit.app.get(LateTags);
  const epoch = async () =>
    (await toolkit.dataSource.query('SELECT epoch FROM rollbook.store'))[0].epoch;
  const loansOf = async (reader: string) => (
    await toolkit.repository.decide({ n: loans({ reader }) }, ({ n }) => void (seen = n)),
    seen
  );
  let seen: number;

  beforeAll(async () => {
    await appendAsOlderRelease(toolkit, [
      ...oldLoans(2_500, 'ada'),
      ...oldLoans(2, 'bo', 'book.borrowed'),
    ]);
    await toolkit.store.append(new ReaderJoined('ada'));
  });

  it('refuses reads, counts, folds and conditions on it, and says what to run', async () => {
    const { store, repository } = toolkit;
    await store.append(new BookLent('x', 'cy'));
    const after = await store.head();
    for (const attempt of [
      () => store.append(new ReaderJoined('bo'), { failIfEventsMatch: by('bo'), after }),
      () => collect(store.read(by('bo'))),
      () => collect(store.read(by('bo'), { backwards: true })),
      () => store.count(by('bo')),
      () => repository.state({ n: loans({ reader: 'bo' }) }),
      () => loansOf('bo'),
    ]) {
      await expect(attempt()).rejects.toThrow(/the tag "reader".*"tags index"/);
    }
  });

  it('serves the other writes of the batch, and other types with the same tag', async () => {
    const writes = range(6).map((n) =>
      n === 3 ? loansOf('ada') : toolkit.store.append(new BookLent('y', null)),
    );
    expect(await Promise.all(writes.map(outcomeOf))).toEqual([
      'ok',
      'ok',
      'ok',
      'tag_not_indexed',
      'ok',
      'ok',
    ]);
    expect(await toolkit.store.count([{ types: [ReaderJoined], tags: ['reader:ada'] }])).toBe(1);
  });

  it('shows the tag to projectors before any index exists', async () => {
    await toolkit.app.get(Consumers).waitFor('loans', await toolkit.store.head());
    expect(await toolkit.app.get(DocumentStore).get(Loans.documents, 'ada')).toBe(2_500);
  });

  it('stays refused when indexing stops half way', async () => {
    const stop = new AbortController();
    const onProgress = () => stop.abort(new Error('Stopped.'));
    await expect(lateTags().index({ signal: stop.signal, onProgress })).rejects.toThrow('Stopped.');
    expect(await lateTags().status()).toEqual([
      { type: 'book.lent', tag: 'reader', position: 1_000, complete: false },
      { type: 'book.borrowed', tag: 'reader', position: 0, complete: false },
    ]);
    await expect(loansOf('ada')).rejects.toThrow(TagNotIndexed);
  });

  it('resumes beside both releases, raises the epoch and rewrites nothing', async () => {
    const before = await epoch();
    const writes: Promise<unknown>[] = [];
    const indexed = await lateTags().index({
      onProgress: () =>
        writes.push(
          appendAsOlderRelease(toolkit, oldLoans(1, 'ada')),
          toolkit.store.append(new BookLent('z', 'ada')),
        ),
    });
    await Promise.all(writes);
    expect(indexed).toBeGreaterThanOrEqual(1_502);
    expect(indexed).toBeLessThanOrEqual(1_502 + writes.length / 2);
    expect([await loansOf('ada'), await loansOf('bo')]).toEqual([2_500 + writes.length, 2]);
    expect(await epoch()).toBeGreaterThan(before);
    const [first] = await collect(toolkit.store.readStored(by('ada'), { limit: 1 }));
    expect(first?.tags).toEqual(['book:0']);
  });

  it('changes nothing when it is run again', async () => {
    const before = await epoch();
    expect([await lateTags().index(), await epoch()]).toEqual([0, before]);
    await expect(lateTags().index({ tag: 'raeder' })).rejects.toThrow('not among the lateTags');
  });

  it('covers what an older release writes afterwards, in a cached fold and in a condition', async () => {
    await appendAsOlderRelease(toolkit, oldLoans(1, 'bo'));
    expect(await loansOf('bo')).toBe(3);
    const after = await toolkit.store.head();
    await appendAsOlderRelease(toolkit, oldLoans(1, 'bo'));
    await expect(
      toolkit.store.append(new ReaderJoined('bo'), { failIfEventsMatch: by('bo'), after }),
    ).rejects.toThrow(AppendConflict);
  });

  it('leaves a long backlog, as after a rollback, to the command', async () => {
    await appendAsOlderRelease(toolkit, oldLoans(7_000, 'di'));
    await expect(toolkit.store.count(by('di'))).rejects.toThrow(TagNotIndexed);
    await lateTags().index();
    expect(await toolkit.store.count(by('di'))).toBe(7_000);
  });
});

describe('a log in which no event lacks the tag', () => {
  const toolkit = useToolkit();

  it('needs no command', async () => {
    await appendAsOlderRelease(toolkit, oldLoans(1_200, null));
    await toolkit.store.append(new BookLent('a', 'ada'));
    expect(await toolkit.store.count(by('ada'))).toBe(1);
  });
});

describe('from the command line', () => {
  const hosts = useHosts();
  let file: string;

  beforeAll(async () => {
    file = join(await mkdtemp(join(tmpdir(), 'rollbook-late-tags-')), 'log.jsonl');
  });
  afterAll(() => rm(dirname(file), { recursive: true }));

  // Two tests, because the embedded database serves one application at a time.
  it('the index is built and exported', async () => {
    const source = await hosts.start([]);
    await appendAsOlderRelease(source, oldLoans(3, 'ada'));
    expect((await source.cli('tags status')).stdout).toContain(
      'reader on book.lent: indexed up to position 0; run "tags index"',
    );
    expect((await source.cli('tags index reader --json')).json).toEqual({ indexed: 3 });
    await appendAsOlderRelease(source, oldLoans(1, 'ada'));
    expect((await source.cli(`events export ${file}`)).code).toBe(0);
  });

  it('a store imported from that export answers with no new indexing', async () => {
    const target = await hosts.start([]);
    await target.cli(`events import ${file}`);
    expect(await target.store.count(by('ada'))).toBe(4);
  });
});
