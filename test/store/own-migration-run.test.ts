import { Column, DataSource, Entity, EntitySchema, PrimaryColumn } from 'typeorm';
import {
  DomainEvent,
  On,
  type ProjectionContext,
  Projector,
  storeMigrations,
  StoreSchema,
} from '../../src/event-sourcing/index.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { startToolkit } from '../support/toolkit.js';

@DomainEvent('crate.packed')
class CratePacked {
  constructor(readonly id: string) {}
}

@Entity('crates')
class Crate {
  @PrimaryColumn('text') id!: string;
}

const Pallet = new EntitySchema({
  name: 'pallet',
  columns: { id: { type: 'text', primary: true } },
});

@Entity('customers')
class Customer {
  @PrimaryColumn('text') id!: string;
  @Column('text') name!: string;
}

@Projector('crates', { entities: [Crate, Pallet], inline: true })
class Crates {
  @On(CratePacked)
  packed({ id }: CratePacked, { rows }: ProjectionContext) {
    rows(Crate).put({ id });
  }
}

let database: TestDatabase;
beforeAll(async () => {
  database = await createTestDatabase();
});
afterAll(() => database.drop());

/** The DataSource that a team gives to TypeORM's command line. */
async function asTheTeam<T>(schema: string, work: (dataSource: DataSource) => Promise<T>) {
  const dataSource = await new DataSource({
    ...database.dataSourceOptions,
    entities: [Customer, Crate, Pallet],
    migrations: storeMigrations({ schema }),
  }).initialize();
  return work(dataSource).finally(() => dataSource.destroy());
}

const start = (schema: string, migrate: boolean) =>
  startToolkit(database.dataSourceOptions, {
    providers: [Crates],
    entities: [Crate],
    options: { schema, migrate, strict: true },
  });

describe("a team's own migration run", () => {
  it.each(['all', 'none'] as const)('makes a store, with transaction "%s"', async (transaction) => {
    const schema = `own-${transaction}`;
    const ran = await asTheTeam(schema, (own) => own.runMigrations({ transaction }));

    const toolkit = await start(schema, false);
    await toolkit.store.append(new CratePacked('c1'));
    const status = await toolkit.app.get(StoreSchema).status();
    const crates = await toolkit.dataSource.getRepository(Crate).find();
    await toolkit.stop();
    expect(status.filter(({ applied }) => !applied)).toEqual([]);
    expect(ran).toHaveLength(status.length);
    expect(crates).toEqual([{ id: 'c1' }]);
  });

  it('takes over a store that migrated itself, and generates only its own tables', async () => {
    await (await start('adopted', true)).stop();

    await asTheTeam('adopted', async (own) => {
      await own.runMigrations();
      expect(await own.showMigrations()).toBe(false);
      const { upQueries } = await own.driver.createSchemaBuilder().log();
      expect(upQueries.map(({ query }) => query)).toEqual([
        expect.stringContaining('CREATE TABLE "customers"'),
      ]);
      await expect(own.undoLastMigration()).rejects.toThrow('cannot be reverted');
    });
  });
});
