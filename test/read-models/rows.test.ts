import { Column, Entity, EntitySchema, PrimaryColumn } from 'typeorm';
import {
  documents,
  DocumentStore,
  DomainEvent,
  erase,
  On,
  Personal,
  Projector,
  Rebuilds,
} from '../../src/event-sourcing/index.js';
import { range } from '../support/toolkit.js';
import { useToolkit } from '../support/use-toolkit.js';

@DomainEvent('rows.step')
class Step {
  constructor(
    readonly index: number,
    readonly amount?: number,
    readonly account?: number,
  ) {}
}

const table = (name: string, id: object, columns: object) =>
  new EntitySchema({ name, columns: { id: { ...id, primary: true }, ...columns } } as never);
const TEXT = { type: 'text' };
const COUNT = { count: { type: 'integer', default: 0 } };

const Loan = table('loans', TEXT, {
  ...COUNT,
  period: { type: 'interval' },
  notes: { type: 'jsonb', default: '[]' },
  total: { type: 'bigint', default: 0 },
});
const Country = table('countries', { type: 'char', length: 5 }, COUNT);
const Price = table('prices', { type: 'numeric', precision: 6, scale: 2 }, COUNT);
const Seat = table('seats', TEXT, { place: { type: 'text', unique: true } });
const Balance = table('balances', { type: 'integer' }, COUNT);
const notes = documents<{ author: string; text: string }>('notes', { indexes: ['author'] });

class CustomerNumber {
  constructor(readonly value: string) {}
}
const UUID = 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11';
const wrapped = { to: (id) => id?.value, from: (text) => new CustomerNumber(text) };
const prefixed = { to: (id) => `#${id}`, from: (text) => text.slice(1) };
let salt = 0;
const salted = { to: (id) => `${salt++}:${id}`, from: (text) => text.split(':')[1] };

/** An id column, what two rows hold in it, and the id by which the first is erased. */
const SUBJECTS = [
  [{ type: 'uuid' }, UUID, UUID.replace('A', 'B'), UUID],
  [{ type: 'uuid' }, UUID, UUID.replace('A', 'B'), UUID.toLowerCase()],
  [{ type: 'char', length: 8 }, 'ab', 'abc', 'ab'],
  [{ type: 'integer' }, 7, 70, '007'],
  [{ type: 'bigint' }, '9007199254740993', '9007199254740992', 9007199254740993n],
  [{ type: 'numeric', precision: 6, scale: 2 }, 9.5, 95, 9.5],
  [{ type: 'inet' }, '2001:DB8::1', '::1', '2001:DB8::1'],
  [{ type: 'jsonb' }, 'a', 'b', 'a'],
  [{ type: 'text', transformer: prefixed }, 'a', '#a', 'a'],
  [{ type: 'text', transformer: salted }, 'a', 'b', 'a'],
  [{ type: 'text', transformer: wrapped }, new CustomerNumber('a'), new CustomerNumber('b'), 'a'],
] as const;

const subjectTables = SUBJECTS.map(([column], index) => {
  @Entity(`subjects_${index}`)
  @Personal({ [`kind${index}`]: 'subject' }, { name: 'Erased' })
  class Subject {
    @PrimaryColumn('integer') id!: number;
    @Column(column as never) subject!: unknown;
    @Column('text') name!: string;
  }
  return Subject;
});

@Entity('own_contacts')
@Personal({ contact: 'id' }, { phone: null })
class Contact {
  @PrimaryColumn('text') id!: string;
  @Column('text', { nullable: true }) phone!: string | null;
}

const steps: ((context) => unknown)[] = [];
const step = (work: (context) => unknown, amount?: number, account?: number) =>
  new Step(steps.push(work) - 1, amount, account);

@Projector('steps', {
  inline: true,
  entities: [Loan, Country, Price, Seat, Balance, ...subjectTables],
  documents: [notes],
})
class Steps {
  @On(Step) take({ index }: Step, context) {
    return steps[index]!(context);
  }
}

const toolkit = useToolkit({ providers: [Steps], entities: [Contact], options: { strict: true } });

async function select(columns: string, entity) {
  const { tablePath } = toolkit.dataSource.getMetadata(entity);
  const rows = await toolkit.dataSource.query(`SELECT ${columns} FROM ${tablePath} ORDER BY id`);
  return rows.map((row) => Object.values(row).join(' '));
}

const countUp = (entity, id) => async (context) => {
  const row = (await context.rows(entity).find(id)) ?? context.rows(entity).put({ id });
  row.count += 1;
};

describe('rows', () => {
  it('gives defaults as they read back, and leaves the other columns alone', async () => {
    const { store } = toolkit;
    await store.append(step(({ rows }) => rows(Loan).put({ id: 'a', period: '14 days' })));
    for (let round = 0; round < 3; round++) {
      await store.append(step(async ({ rows }) => ((await rows(Loan).get('a')).total += 1)));
    }

    // TypeORM gives a bigint as text, so `+=` joins.
    expect(await select('period::text, notes::text, total', Loan)).toEqual(['14 days [] 111']);
  });

  it('finds a row by a key that the table spells otherwise', async () => {
    for (let round = 0; round < 3; round++) {
      await toolkit.store.append([step(countUp(Country, 'US')), step(countUp(Price, 9.5))]);
    }

    expect(await select('count', Country)).toEqual(['3']);
    expect(await select('id, count', Price)).toEqual(['9.50 3']);
  });

  it('moves a unique value between rows in one append', async () => {
    const move = (id, place) =>
      step(async ({ rows }) => ((await rows(Seat).get(id)).place = place));
    await toolkit.store.append([
      step(({ rows }) => rows(Seat).put({ id: 'b', place: 'y' })),
      step(({ rows }) => rows(Seat).put({ id: 'c', place: 'x' })),
    ]);

    await toolkit.store.append([move('b', 't'), move('c', 'y'), move('b', 'x')]);

    expect(await select('id, place', Seat)).toEqual(['b x', 'c y']);
  });

  it('refuses a unique value that is taken, also if a later event of the batch frees it', async () => {
    const put = (id, place) => step(({ rows }) => rows(Seat).put({ id, place }));

    await expect(
      toolkit.store.append([put('d', 'p'), put('e', 'p'), put('d', 'q')]),
    ).rejects.toThrow(/duplicate key/);
  });

  it('is not misled by another field that once held the key', async () => {
    await toolkit.store.append([1, 2.5].map((amount) => step(countUp(Balance, 1), amount, 1)));

    expect(await select('id, count', Balance)).toEqual(['1 2']);
  });

  it('has made the rows that a replay in one batch makes', async () => {
    const { tables } = await toolkit.app.get(Rebuilds).verify('steps');

    expect(tables.flatMap(({ rows }) => rows)).toEqual([]);
  });
});

it('finds documents through the index of a field, also after a rebuild', async () => {
  const { app, store, dataSource } = toolkit;
  await store.append(
    step(({ documents }) => {
      for (const n of range(2_000)) documents(notes).put(`n${n}`, { author: `a${n}`, text: '' });
    }),
  );
  await app.get(Rebuilds).rebuild('steps');
  const sent: [string, unknown[]][] = [];
  const { logger } = dataSource;
  dataSource.logger = Object.assign(Object.create(logger), {
    logQuery: (sql, parameters) => sent.push([sql, parameters]),
  });

  const { items } = await app.get(DocumentStore).find(notes, { where: { author: 'a7' } });

  dataSource.logger = logger;
  const [sql, parameters] = sent.find(([text]) => text.includes('notes_v1'))!;
  expect(items.map(({ id }) => id)).toEqual(['n7']);
  expect(JSON.stringify(await dataSource.query(`EXPLAIN ${sql}`, parameters))).toContain(
    'notes_v1_d0',
  );
});

describe('an erasure', () => {
  it.each(SUBJECTS.map((subject, index) => [subject[0], index] as const))(
    'finds its rows under an id column of %j',
    async (_column, index) => {
      const [, first, second, id] = SUBJECTS[index]!;
      const entity = subjectTables[index];
      await toolkit.store.append(
        step(({ rows }) => {
          rows(entity).put({ id: 1, subject: first, name: 'Ada' });
          rows(entity).put({ id: 2, subject: second, name: 'Bob' });
        }),
      );

      await toolkit.store.append([
        erase({ [`kind${index}`]: 'none' }),
        erase({ [`kind${index}`]: id }),
      ]);

      expect(await select('name', entity)).toEqual(['Erased', 'Bob']);
    },
  );

  it('reaches an entity that no projector owns', async () => {
    await toolkit.dataSource.query('CREATE TABLE own_contacts (id text PRIMARY KEY, phone text)');
    await toolkit.dataSource.query("INSERT INTO own_contacts VALUES ('a', '1'), ('b', '2')");

    await toolkit.store.append(erase({ contact: 'a' }));

    expect(await select('id, phone', Contact)).toEqual(['a ', 'b 2']);
  });

  it('is refused alone for a kind that nothing declares', async () => {
    const { store } = toolkit;
    const head = await store.head();

    const [misspelt, other] = await Promise.allSettled([
      store.append([step(() => undefined), erase({ contct: 'a' })]),
      store.append(step(() => undefined)),
    ]);

    expect(misspelt).toMatchObject({
      reason: { message: expect.stringMatching(/"contct".*contact/) },
    });
    expect(other).toMatchObject({ value: { position: head + 1 } });
  });
});
