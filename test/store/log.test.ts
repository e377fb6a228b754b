import { DomainEvent } from '../../src/event-sourcing/index.js';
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
