import fc from 'fast-check';
import { DomainEvent, runInContext } from '../../src/event-sourcing/index.js';
import { createTestDatabase } from '../support/database.js';
import { collect } from '../support/toolkit.js';
import { NoteLeft } from './fixtures/hostel.js';
import { startHostel, useCleanUp, useHostel } from './fixtures/start-hostel.js';

function declareChanged(name: string) {
  @DomainEvent(name)
  class Changed {
    constructor(readonly to: string) {}
  }
  return Changed;
}
const [NameChanged, PriceChanged] = ['name.changed', 'price.changed'].map(declareChanged);

const hostel = useHostel();
const keep = useCleanUp();

describe('the log', () => {
  it('gives back Dates, bigints and nested values in an instance of the class', async () => {
    const note = new NoteLeft({ at: new Date(0), list: [2n ** 70n, { deep: null }], emoji: '🛏' }, [
      'a',
    ]);
    const { position, eventIds } = await hostel.store.append(note);

    const [record] = await collect(hostel.store.read([], { after: position - 1 }));
    expect(record.event).toBeInstanceOf(NoteLeft);
    expect(record).toMatchObject({
      id: eventIds[0],
      type: 'note.left',
      version: 1,
      tags: ['topic:a'],
    });
    expect(record.event).toEqual(note);
  });

  it('keeps separators, quotes and escapes as text, in tags, data and metadata', async () => {
    const pieces = [...'\t\n\r"\\{},\' a🛏', '\\0009', '\\u0041', 'NULL', '\\.'];
    const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });
    const notes = fc
      .sample(fc.uniqueArray(text, { maxLength: 3 }), { seed: 1, numRuns: 300 })
      .map((topics) => new NoteLeft(topics.join(''), topics));
    const metadata = { odd: pieces.join('') };
    const after = await hostel.store.head();
    await runInContext({ metadata }, () => hostel.store.append(notes));

    expect(await collect(hostel.store.read([], { after }))).toMatchObject(
      notes.map((event) => ({ event, metadata, tags: event.topics.map((one) => `topic:${one}`) })),
    );
    for (const topic of notes.flatMap(({ topics }) => topics).slice(0, 30)) {
      expect(
        await hostel.store.count([{ types: [NoteLeft], tags: [`topic:${topic}`] }], { after }),
      ).toBe(notes.filter(({ topics }) => topics.includes(topic)).length);
    }
  });

  it('does not take a type with a space for two types', async () => {
    await hostel.store.append(new NoteLeft('one', ['spaces']));
    const count = (...types: string[]) => hostel.store.count([{ types, tags: ['topic:spaces'] }]);
    expect([await count('a note.left'), await count('a b', 'note.left')]).toEqual([0, 1]);
  });

  it.each([
    'UPDATE rollbook.events SET type = type',
    'DELETE FROM rollbook.events',
    'TRUNCATE rollbook.events CASCADE',
  ])('refuses %s', async (statement) => {
    await hostel.store.append(new NoteLeft('kept'));
    const before = await collect(hostel.store.readStored());

    await expect(hostel.dataSource.query(statement)).rejects.toThrow(/append-only/);
    expect(await collect(hostel.store.readStored())).toEqual(before);
  });
});

describe('event names', () => {
  it('tell apart two classes of one class name', async () => {
    const after = await hostel.store.head();
    await hostel.store.append([new NameChanged('a'), new PriceChanged('b')]);

    const records = await collect(hostel.store.read([], { after }));
    expect(records.map(({ type }) => type)).toEqual(['name.changed', 'price.changed']);
    expect(records[0].event).toBeInstanceOf(NameChanged);
    expect(records[1].event).toBeInstanceOf(PriceChanged);
    expect(await hostel.store.count([{ types: [PriceChanged] }])).toBe(1);
  });

  // Last in this file: a declaration cannot be taken back.
  it('must differ, or the application does not start', async () => {
    const { dataSourceOptions } = keep(await createTestDatabase());
    const start = async () => {
      declareChanged('name.changed');
      keep(await startHostel(dataSourceOptions));
    };
    await expect(start()).rejects.toThrow('name.changed');
  });
});
