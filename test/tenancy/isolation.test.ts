import fc from 'fast-check';
import { Entity, PrimaryColumn } from 'typeorm';
import {
  ALL_TENANTS,
  Consumers,
  DocumentStore,
  EventFeed,
  Inbox,
  Lanes,
  Models,
  On,
  Projector,
  Rebuilds,
  runInContext,
  ScheduledCommands,
  TenantRepositories,
} from '../../src/event-sourcing/index.js';
import { HandClock } from '../support/clock.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { collect, outcomeOf, range, startToolkit, type Toolkit } from '../support/toolkit.js';
import {
  BayDocuments,
  Bill,
  CarCharged,
  CarLeft,
  CarParked,
  carIn,
  forget,
  garage,
  Leave,
  make,
  Outside,
  Park,
  Parked,
  Remind,
  tickets,
  Total,
  Visits,
} from './garage.js';

// Each name is the start of the other's keys, if those are only joined or badly escaped.
const TENANTS = ['a\\":x\n\'', 'a\\":x\n\'"car:😀'];

let database: TestDatabase;
const running: Toolkit[] = [];
beforeAll(async () => (database = await createTestDatabase()));
afterEach(async () => {
  for (const toolkit of running.splice(0)) await toolkit.stop();
});
afterAll(() => database.drop());

async function start(schema: string, setup: object = garage, tenancy = true) {
  const clock = new HandClock();
  const options = { schema, tenancy, clock, strict: true, runConsumers: false };
  const toolkit = await startToolkit(database.dataSourceOptions, { ...setup, options });
  running.push(toolkit);
  const get = toolkit.app.get.bind(toolkit.app);
  const settle = async () => {
    do await get(Consumers).catchUp();
    while (await get(ScheduledCommands).runDue());
  };
  return { ...toolkit, clock, get, settle };
}
type Garage = Awaited<ReturnType<typeof start>>;

const id = (most: number) => fc.nat(most).map(String);
const step = fc.record({
  kind: fc.constantFrom(
    'park',
    'park',
    'park',
    'leave',
    'leave',
    'claim',
    'remind',
    'wash',
    'lane',
    'read',
  ),
  car: id(3),
  bay: id(2),
  owner: id(7),
  key: fc.option(id(12), { nil: undefined, freq: 2 }),
  erases: fc.nat(11).map((n) => n === 0),
});

async function perform({ commands, store, repository, get }: Garage, name: string, one: any) {
  const { kind, car, bay, owner, key, erases } = one;
  const send = (command: object) =>
    runInContext({ idempotencyKey: key, correlationId: bay }, () => commands.execute(command));
  const park = make(Park, { car, bay, owner, name });
  if (erases) return store.append(forget(owner));
  if (kind === 'park') return send(park);
  if (kind === 'leave') return send(make(Leave, { car }));
  if (kind === 'remind') return send(make(Remind, { owner, name })).then(() => 'queued');
  if (kind === 'claim') {
    const failIfEventsMatch = [{ types: [CarCharged], tags: owner < '4' ? [`car:${car}`] : [] }];
    return store.append(new CarCharged(car, 'first', 0), { failIfEventsMatch });
  }
  if (kind === 'wash') {
    return get(Inbox).receive({
      specversion: '1.0',
      source: '/wash',
      id: owner,
      type: 'car.washed',
      data: car,
    });
  }
  if (kind === 'lane') {
    const lane = await get(Lanes).open(bay);
    return [
      lane.cursor,
      await lane.submit(() => commands.execute(park)),
      await collect(lane.refusals()),
    ];
  }
  return {
    states: await repository.state({ issued: tickets(), holder: carIn({ bay }) }),
    reasons: (await get(Models).find(Bill, car))?.reasons.toSorted(),
    counts: [
      await store.count(),
      await store.count([{ tags: [`owner:${owner}`] }]),
      await store.count([{ tags: [`car:${car}`, `bay:${bay}`] }]),
      await store.count([{ types: [CarLeft], metadata: { correlationId: bay } }]),
    ],
    document: await get(DocumentStore).get(BayDocuments.documents, bay),
  };
}

async function play(app: Garage, tenants: string[], rounds: any[][]) {
  const replies = tenants.map((): unknown[] => []);
  for (const steps of rounds) {
    await Promise.all(
      tenants.map((tenant, index) =>
        runInContext({ tenant }, async () => {
          for (const one of steps) {
            const reply = await perform(app, `${tenant}'s`, one).catch(
              (error) => error.code ?? Promise.reject(error),
            );
            replies[index]?.push(reply.eventIds ? [reply.eventIds.length, reply.ticket] : reply);
          }
        }),
      ),
    );
    await app.settle();
    app.clock.time += 1_000;
    await app.settle();
  }
  const { store, get } = app;
  const sorted = (items: unknown[]) => items.map((item) => JSON.stringify(item)).sort();
  return Promise.all(
    tenants.map((tenant, index) =>
      runInContext({ tenant }, async () => ({
        replies: replies[index],
        // Stored commands run side by side, so their events have no fixed order.
        events: sorted(
          (await collect(store.read())).map(({ type, tags, event, tenant }) => [
            type,
            tags,
            tenant,
            { ...event, nth: 0 },
          ]),
        ),
        listed: [await store.types(), await store.tags()],
        parked: sorted(await get(TenantRepositories).of(Parked).find()),
        visits: sorted(await get(TenantRepositories).of(Visits).find()),
        documents: await get(DocumentStore).find(BayDocuments.documents),
        waiting: sorted(
          (await get(ScheduledCommands).list()).map(({ key, dueAt }) => [key, dueAt]),
        ),
        effects: sorted(get(Outside).effects.filter((effect) => effect.tenant === tenant)),
      })),
    ),
  );
}

it.each(range(Number(process.env.TENANT_SEEDS ?? 1), 1))(
  'gives each of two tenants what it would have alone (seed %i)',
  async (seed) => {
    const steps = fc.array(step, { minLength: 9, maxLength: 9 });
    const rounds = fc.sample(steps, { seed, numRuns: 8, unbiased: true });
    const alone = [];
    for (const [index, tenant] of TENANTS.entries()) {
      const app = await start(`alone_${seed}_${index}`);
      alone.push(...(await play(app, [tenant], rounds)));
      await app.stop();
    }
    const app = await start(`together_${seed}`);
    expect(await play(app, TENANTS, rounds)).toEqual(alone);

    for (const what of ['opened', 'showed', 'relayed', 'reminded']) {
      expect(alone[0]?.effects.join()).toContain(what);
    }
    for (const name of ['parked', 'visits', 'bays']) {
      expect(await app.get(Rebuilds).verify(name)).toMatchObject({ identical: true });
    }
  },
);

describe('tenants', () => {
  const [one, two] = TENANTS as [string, string];
  const as = <T>(tenant: any, work: () => T) => runInContext({ tenant }, work);
  const park = (app: Garage, tenant: string, car: string) =>
    as(tenant, () => app.commands.execute(make(Park, { car, bay: car, owner: 'o', name: 'Ada' })));

  it('are needed for every read and write, and seen together only by name', async () => {
    const app = await start('named');
    const { store, repository, get } = app;
    const parked = get(TenantRepositories).of(Parked);
    const feed = as(two, () => get(EventFeed).follow([], { after: 0 }))[Symbol.asyncIterator]();
    for (const tenant of TENANTS) await park(app, tenant, tenant === one ? '1' : '2');
    await park(app, two, '1');
    await app.settle();

    const reads = [
      () => collect(store.read()),
      () => store.count(),
      () => store.tags(),
      () => repository.state({ issued: tickets() }),
      () => get(Models).load(Bill, '1'),
      () => parked.count(),
    ];
    const writes = [
      () => store.append(new CarLeft('1', '1')),
      () => store.transactional(() => undefined),
      () => get(Lanes).open('lane'),
      () => get(Inbox).receive({ specversion: '1.0', source: '/', id: '1', type: 'car.washed' }),
    ];
    for (const work of [...reads, ...writes])
      expect(await outcomeOf(work())).toBe('tenant_required');
    for (const work of reads) expect(await outcomeOf(as(ALL_TENANTS, work))).toBe('ok');
    for (const work of writes)
      expect(await outcomeOf(as(ALL_TENANTS, work))).toBe('tenant_required');
    for (const tenant of ['', 'x'.repeat(129), 'a\0', 7]) {
      expect(await outcomeOf(as(tenant, writes[0]!))).toBe('invalid_input');
    }

    await as(ALL_TENANTS, async () => {
      const records = await collect(store.read([{ tags: ['car:1'] }]));
      expect(records.map(({ tenant }) => tenant)).toEqual([one, two]);
      expect(await store.tags({ prefix: 'car:' })).toEqual(['car:1', 'car:2']);
      expect(await repository.state({ issued: tickets() })).toEqual({ issued: 3 });
    });
    expect((await feed.next()).value).toMatchObject({ tenant: two, position: 2 });
    await feed.return?.();

    await as(one, async () => {
      const either = parked.createQueryBuilder('p').where('false').orWhere('true');
      expect(await either.clone().getCount()).toBe(1);
      const joined = either.innerJoin(Visits, 'v', 'v.car = p.car').select('v.tenant', 'tenant');
      expect(await joined.getRawMany()).toEqual([{ tenant: one }]);
      expect(() => parked.createQueryBuilder().delete()).toThrow('only reads');
      expect(await get(TenantRepositories).of(Total).find()).toEqual([{ id: 'all', count: 3 }]);
      await store.append(forget('o'));
    });
    const names = (tenant: string) =>
      as(tenant, async () => [
        ...(await collect(store.read([{ types: [CarParked] }]))).map(
          ({ event }: any) => event.name,
        ),
        ...(await parked.find()).map(({ name }) => name),
      ]);
    expect(await names(one)).toEqual(['nobody', 'nobody']);
    expect(await names(two)).toEqual(['Ada', 'Ada', 'Ada', 'Ada']);

    const [waiting] = await as(two, () => get(ScheduledCommands).list({ key: 'overstay-1' }));
    const cancel = () => get(ScheduledCommands).cancel(waiting!.id);
    expect(await outcomeOf(as(one, cancel))).toBe('scheduled_command_not_found');
    expect(await as(two, cancel)).toMatchObject({ key: 'overstay-1', tenant: two });

    // One tenant's failure parks its own later events, and nobody else's.
    get(Outside).failsFor = two;
    for (const [tenant, car] of [
      [two, '1'],
      [one, '1'],
      [two, '2'],
    ] as const) {
      await as(tenant, () => app.commands.execute(make(Leave, { car })));
    }
    await app.settle();
    const opened = () => get(Outside).effects.filter(({ what }) => what.startsWith('opened'));
    expect(opened()).toEqual([{ tenant: one, what: 'opened for 1' }]);
    get(Outside).failsFor = undefined;
    await get(Consumers).retry('barrier');
    await app.settle();
    expect(opened().slice(1)).toEqual(
      ['1', '2'].map((car) => ({ tenant: two, what: `opened for ${car}` })),
    );

    await app.stop();
    await expect(start('named', {}, false)).rejects.toThrow('has tenants');
  });

  it('are refused where they would be mixed', async () => {
    @Entity('mixed')
    class Mixed {
      @PrimaryColumn('text') id!: string;
    }
    @Projector('mixed', { entities: [Mixed] })
    class MixedProjector {
      @On(CarLeft) left() {}
    }
    const mixed = { providers: [MixedProjector], entities: [Mixed] };
    await expect(start('mixed', mixed)).rejects.toThrow('Give it a @TenantColumn()');
    await expect(start('mixed', garage, false)).rejects.toThrow('needs the option tenancy: true');

    const plain = await start('mixed', {}, false);
    const append = () => plain.store.append(new CarLeft('1', '1'));
    await expect(as(one, append)).rejects.toThrow('Set tenancy: true');
    await append();
    await plain.stop();
    await expect(start('mixed')).rejects.toThrow('tenants adopt');
  });
});
