import { jest } from '@jest/globals';
import type { Provider } from '@nestjs/common';
import { EventsHandler } from '@nestjs/cqrs';
import { Database } from '../../src/event-sourcing/database/database.js';
import { Snapshots } from '../../src/event-sourcing/decisions/models/snapshots/snapshots.js';
import {
  Consumers,
  DomainEvent,
  Durable,
  LateTags,
  Model,
  Models,
  On,
  Snapshot,
} from '../../src/event-sourcing/index.js';
import { LogExport } from '../../src/event-sourcing/operations/transfer/log-export.js';
import { SideTables } from '../../src/event-sourcing/operations/transfer/side-tables.js';
import { EventLog } from '../../src/event-sourcing/store/reads/event-log.js';
import { appendAsOlderRelease } from '../evolution/older-release.js';
import { serverOptions } from '../support/database.js';
import { describeOnPrivateServer } from '../support/postgres.js';
import { type Proxy, startProxy } from '../support/proxy.js';
import { type Replicated, startReplicated } from '../support/replicated.js';
import { collect, latch, outcomeOf, startToolkit } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { useCleanUp } from './fixtures/start-hostel.js';

@DomainEvent('parcel.sent', { lateTags: { to: 'to' } })
class ParcelSent {
  constructor(readonly to: string) {}
}

@Snapshot('addressees', { version: 1, every: 1 })
class Addressees extends Model {
  names: string[] = [];

  query() {
    return [{ types: [ParcelSent] }];
  }

  @On(ParcelSent)
  add({ to }: ParcelSent) {
    this.names.push(to);
  }
}

const parcels = (...names: string[]) => names.map((to) => new ParcelSent(to));
const keep = useCleanUp();

describeOnPrivateServer('work that has read events which a failover then loses', () => {
  let pair: Replicated, proxy: Proxy;
  let stores = 0;

  beforeAll(async () => {
    pair = await startReplicated();
    proxy = await startProxy(pair.primary.url);
  });
  beforeEach(() => void stores++);
  afterEach(() => pair.addStandby());
  afterAll(async () => {
    await proxy.stop();
    await pair.stop();
  });

  const start = async (providers: Provider[] = []) =>
    keep(
      await startToolkit(serverOptions(proxy.url), {
        providers,
        options: { schema: `post_${stores}`, runConsumers: false },
      }),
    );
  async function leaveStandbyBehind() {
    await pair.stopWaitingForStandby();
    pair.isolateStandby();
  }
  /** Promotes the standby, where parcels to these people take the lost positions. */
  async function failOverAndSend(...names: string[]) {
    await pair.primary.halt('immediate');
    await pair.promote();
    proxy.pointAt(pair.primary.url);
    await (await start()).store.append(parcels(...names));
  }

  it('lets no durable consumer pass the events that take their positions', async () => {
    const handled: string[] = [];
    const gates = { kept: latch(), lost: latch() };
    @EventsHandler(ParcelSent)
    @Durable('courier')
    class Courier {
      async handle({ to }: ParcelSent) {
        handled.push(to);
        await gates[to as keyof typeof gates]?.opened;
      }
    }
    const { app, store } = await start([Courier]);
    const deliver = () => outcomeOf(app.get(Consumers).catchUp());

    // The standby has this process's lease, so the lease alone does not stop the batch.
    await store.append(parcels('kept'));
    const first = deliver();
    await until(() => handled.includes('kept'));
    await leaveStandbyBehind();
    await store.append(parcels('gone', 'lost'));
    gates.kept.open();
    const second = first.then(deliver);
    await until(() => handled.includes('lost'));
    await failOverAndSend('ada', 'bob', 'cy');
    gates.lost.open();
    await second;
    await deliver();

    expect(handled.slice(-3)).toEqual(['ada', 'bob', 'cy']);
  });

  it('leaves no snapshot of them', async () => {
    const { app, store } = await start();
    const [models, snapshots] = [app.get(Models), app.get(Snapshots)];
    await leaveStandbyBehind();
    await store.append(parcels('lost'));
    jest.spyOn(snapshots, 'keep').mockImplementationOnce(async (...given) => {
      await failOverAndSend('ada', 'bob');
      await snapshots.keep(...given);
    });

    expect((await models.load(new Addressees())).names).toEqual(['lost']);
    expect((await models.load(new Addressees())).names).toEqual(['ada', 'bob']);
  });

  it('gives their late tags to no other event', async () => {
    const toolkit = await start();
    const { app, store } = toolkit;
    const search = () => collect(store.read([{ types: [ParcelSent], tags: ['to:lost'] }]));
    await app.get(LateTags).index();
    await leaveStandbyBehind();
    await appendAsOlderRelease(toolkit, [{ type: 'parcel.sent', tags: [], data: { to: 'lost' } }]);
    const lateTags: any = app.get(EventLog).lateTags;
    jest.spyOn(lateTags, 'store').mockImplementationOnce(async (...given) => {
      await failOverAndSend('ada');
      await lateTags.store(...given);
    });

    const interrupted = await outcomeOf(search());
    expect(await search()).toEqual([]);
    expect(interrupted).not.toBe('ok');
  });

  it('ends no export that mixes the two logs', async () => {
    const { app, store } = await start();
    const tables = { lines: () => [] } as unknown as SideTables;
    const log = app.get(EventLog);
    await leaveStandbyBehind();
    await store.append(parcels('lost'));
    jest.spyOn(log, 'page').mockImplementationOnce(async (...given) => {
      await failOverAndSend('ada');
      return log.page(...given);
    });

    const text = new LogExport(app.get(Database), log, tables).text();
    await expect(collect(text)).rejects.toThrow('lost its last events during the export');
  });
});
