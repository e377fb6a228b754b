import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { BeforeInsert, Entity, EntitySchema, PrimaryColumn } from 'typeorm';
import {
  DomainEvent,
  EventSourcingModule,
  On,
  Projector,
  Rebuilds,
} from '../../src/event-sourcing/index.js';
import { AdminCliModule, runCli } from '../../src/event-sourcing/operations/index.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { fakeTerminal } from '../support/terminal.js';
import { startToolkit, type Toolkit } from '../support/toolkit.js';

@DomainEvent('parcel.moved')
class ParcelMoved {
  constructor(
    readonly id: string,
    readonly state: string,
  ) {}
}

function projectorOf(entity) {
  @Projector('parcels', { inline: true, entities: [entity] })
  class Parcels {
    @On(ParcelMoved) move({ id, state }: ParcelMoved, { rows }) {
      rows(entity).put({ id, state });
    }
  }
  return Parcels;
}

const parcels = (columns: object) =>
  projectorOf(
    new EntitySchema({
      name: 'parcels',
      columns: { id: { type: 'text', primary: true }, ...columns },
    }),
  );
const STATE = { state: { type: 'text' } };

let database: TestDatabase;
beforeAll(async () => (database = await createTestDatabase()));
afterAll(() => database.drop());

async function run(schema: string, projector, strict: boolean, work?: (app: Toolkit) => unknown) {
  const options = { schema, strict, runConsumers: false };
  const app = await startToolkit(database.dataSourceOptions, { providers: [projector], options });
  try {
    return await work?.(app);
  } finally {
    await app.stop();
  }
}

it('asks for a version or a rebuild when an entity gains a column, and the rebuild starts', async () => {
  await run('gains', parcels(STATE), false, ({ store }) =>
    store.append(new ParcelMoved('a', 'sent')),
  );
  const wider = parcels({ ...STATE, weight: { type: 'integer', default: 1 } });
  @Module({
    imports: [
      TypeOrmModule.forRoot(database.dataSourceOptions),
      EventSourcingModule.forRoot({ schema: 'gains', strict: true }),
      AdminCliModule,
    ],
    providers: [wider],
  })
  class Application {}

  await expect(run('gains', wider, false)).rejects.toThrow(
    /no column "weight".*new version, or run "projections rebuild parcels"/,
  );
  const terminal = fakeTerminal();
  const program = { name: 'app', description: '', version: '1', module: Application };
  const code = await runCli(program, ['projections', 'rebuild', 'parcels'], terminal);

  expect([code, terminal.printed.stdout]).toEqual([0, expect.stringContaining('Rebuilt parcels')]);
  expect(
    await run('gains', wider, true, ({ dataSource }) => dataSource.query('TABLE gains.parcels_v1')),
  ).toEqual([{ id: 'a', state: 'sent', weight: 1 }]);
});

it('rebuilds an enum column that has gained a label', async () => {
  const withLabels = (...labels: string[]) => parcels({ state: { type: 'enum', enum: labels } });
  await run('labels', withLabels('sent'), true, ({ store }) =>
    store.append(new ParcelMoved('a', 'sent')),
  );
  const wider = withLabels('sent', 'lost');

  await expect(run('labels', wider, true)).rejects.toThrow(
    /enum \(sent\).* not enum \(sent, lost\)/,
  );
  const rows = await run('labels', wider, false, async ({ app, store, dataSource }) => {
    await app.get(Rebuilds).rebuild('parcels');
    await store.append(new ParcelMoved('b', 'lost'));
    return dataSource.query('SELECT state FROM labels.parcels_v1 ORDER BY id');
  });

  expect(rows).toEqual([{ state: 'sent' }, { state: 'lost' }]);
  await run('labels', wider, true);
});

it('names every other difference under strict', async () => {
  const before = { state: { type: 'varchar', length: 5, unique: true }, gone: { type: 'text' } };
  await run('others', parcels({ ...before, note: { type: 'text' } }), true);
  const after = parcels({ ...STATE, note: { type: 'text', nullable: true, unique: true } });

  await expect(run('others', after, true)).rejects.toThrow(
    'its column "state" is character varying(5) NOT NULL, not text NOT NULL; ' +
      'its column "note" is text NOT NULL, not text; ' +
      'it needs a value for "gone", which the entity lacks; ' +
      'it keeps (state) unique; it has no unique constraint on (note).',
  );
});

it('refuses an entity listener under strict, since rows() calls none', async () => {
  @Entity('parcels')
  class Parcel {
    @PrimaryColumn('text') id!: string;
    @BeforeInsert() tidy() {
      this.id = this.id.trim();
    }
  }

  await expect(run('listener', projectorOf(Parcel), true)).rejects.toThrow(
    'Parcel.tidy is an entity listener',
  );
});
