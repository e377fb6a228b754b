// A small application on the toolkit alone, for the cases on tenants: one rule, one inline read model.
import { importBuilt, importPackage } from './build.js';

let declared;

async function declare() {
  const [toolkit, typeorm] = await Promise.all([
    importBuilt('event-sourcing/index.js'),
    importPackage('typeorm'),
  ]);
  class CrateStored {
    constructor(shelf, crate) {
      Object.assign(this, { shelf, crate });
    }
  }
  toolkit.DomainEvent('bench.crate-stored', { tags: { shelf: 'shelf', crate: 'crate' } })(
    CrateStored,
  );
  const count = (tag) => toolkit.fold({ tags: [tag], initial: 0 }).on(CrateStored, (n) => n + 1);
  return { toolkit, typeorm, CrateStored, onShelf: count('shelf'), copies: count('crate') };
}

export async function openDepot(url, options) {
  const { toolkit, typeorm, CrateStored, onShelf, copies } = await (declared ??= declare());
  const [{ NestFactory }, { CommandBus, CommandHandler }, { TypeOrmModule }] = await Promise.all(
    ['@nestjs/core', '@nestjs/cqrs', '@nestjs/typeorm'].map(importPackage),
  );

  class Shelf {}
  if (options.tenancy) toolkit.TenantColumn()(Shelf.prototype, 'tenant');
  typeorm.PrimaryColumn('text')(Shelf.prototype, 'shelf');
  typeorm.Column('integer', { default: 0 })(Shelf.prototype, 'crates');
  typeorm.Entity('shelves')(Shelf);
  class Shelves {
    async count({ shelf }, { rows }) {
      ((await rows(Shelf).find(shelf)) ?? rows(Shelf).put({ shelf })).crates++;
    }
  }
  const count = Object.getOwnPropertyDescriptor(Shelves.prototype, 'count');
  toolkit.On(CrateStored)(Shelves.prototype, 'count', count);
  toolkit.Projector('shelves', { entities: [Shelf], inline: true })(Shelves);

  class StoreCrate {
    constructor(shelf, crate) {
      Object.assign(this, { shelf, crate });
    }
  }
  class StoreCrateHandler {
    execute({ shelf, crate }) {
      return repository.decide(
        { load: onShelf({ shelf }), stored: copies({ crate }) },
        ({ load, stored }) => {
          if (stored > 0 || load >= 1_000_000) throw new toolkit.DomainError('no_room', crate);
          return new CrateStored(shelf, crate);
        },
      );
    }
  }
  CommandHandler(StoreCrate)(StoreCrateHandler);

  const imports = [
    TypeOrmModule.forRoot({ type: 'postgres', url }),
    toolkit.EventSourcingModule.forRoot(options),
  ];
  const root = { module: class Depot {}, imports, providers: [Shelves, StoreCrateHandler] };
  const app = await NestFactory.createApplicationContext(root, { logger: ['error'] });
  const [repository, commands, store] = [
    toolkit.EventRepository,
    CommandBus,
    toolkit.EventStore,
  ].map((token) => app.get(token));
  const inTenant = (tenant, work) => toolkit.runInContext({ tenant }, work);
  return {
    tenants: app.get(toolkit.Tenants),
    storeCrate: (tenant, shelf, crate) =>
      inTenant(tenant, () => commands.execute(new StoreCrate(shelf, crate))),
    append: (tenant, pairs) =>
      inTenant(tenant, () => store.append(pairs.map((pair) => new CrateStored(...pair)))),
    crates: () => app.get(typeorm.DataSource).getRepository(Shelf).sum('crates'),
    close: () => app.close(),
  };
}
