import { CommandBus } from '@nestjs/cqrs';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import {
  Inbox,
  Lanes,
  On,
  type ProjectionContext,
  Projector,
  runInContext,
} from '../../src/event-sourcing/index.js';
import { Scenario } from '../../src/event-sourcing/testing/index.js';
import { hostModule, runLine, startHost } from '../operations/fixtures/host.js';
import { HandClock } from '../support/clock.js';
import { createTestDatabase } from '../support/database.js';
import { outcomeOf } from '../support/toolkit.js';
import { inTenant, sourceOf, startCell } from './cell.js';
import { CarLeft, CarParked, garage, Leave, make, Park } from './garage.js';

@Entity('visits')
class OldVisits {
  @PrimaryColumn('text') car!: string;
  @Column('integer') count!: number;
}

@Projector('visits', { entities: [OldVisits] })
class OldVisitsProjector {
  @On(CarParked)
  count({ car }: CarParked, { rows }: ProjectionContext) {
    rows(OldVisits).put({ car, count: 1 });
  }
}

const parking = (car: string) =>
  make(Park, { car, bay: `bay-${car}`, owner: `owner-${car}`, name: `Name ${car}` });
const wash = { specversion: '1.0', type: 'car.washed', source: '/wash', id: 'w1', data: '1' };

it('adopts a store as it stands, with its sealed data and its pending work', async () => {
  const database = await createTestDatabase();
  const connection = database.dataSourceOptions;
  const clock = new HandClock();
  const options = {
    clock,
    runConsumers: false,
    privacy: { masterKey: 'the key of the only cell' },
  };
  const running: { stop(): Promise<void> }[] = [];
  try {
    const providers = garage.providers.filter(({ name }) => !/Projector$/.test(name));
    const old = await startHost(connection, [...providers, OldVisitsProjector], options);
    running.push(old);
    const send = (command: object, idempotencyKey: string) =>
      runInContext({ idempotencyKey }, () => old.app.get(CommandBus).execute(command));
    const reply = await send(parking('1'), 'park-1');
    await send(parking('2'), 'park-2');
    await old.consumers.catchUp();
    await send(make(Leave, { car: '2' }), 'leave-2');
    await old.app.get(Inbox).receive(wash);
    await (await old.app.get(Lanes).open('file')).submit(() => undefined);
    const log = 'SELECT e::text FROM rollbook.events e ORDER BY position';
    const before = await old.dataSource.query(log);
    await running.pop()!.stop();

    const module = hostModule(connection, garage.providers, { ...options, tenancy: true });
    const adopt = async () => (await runLine({ module }, 'tenants adopt acme --json')).json;
    expect(await adopt()).toEqual({ tenant: 'acme', events: 3, projectors: ['bays', 'visits'] });
    expect((await adopt()).error.code).toBe('cannot_adopt');

    const cell = await startCell(connection, options);
    running.push(cell);
    expect(await cell.dataSource.query(log)).toEqual(before);
    expect(await cell.park('acme', '1')).toEqual(reply);
    expect(await cell.app.get(Inbox).receive({ ...wash, tenant: 'acme' })).toBe('duplicate');
    expect((await inTenant('acme', () => cell.app.get(Lanes).open('file'))).cursor).toBe(1);
    expect(await cell.park('zenith', '1')).toMatchObject({ ticket: 1 });
    expect(await cell.park('acme', '3')).toMatchObject({ ticket: 3 });
    await cell.leave('acme', '1');
    clock.time += 60_000;
    await cell.settle();
    // The wash and the stay of car 1, whose deadline from before the adoption was cancelled.
    expect(cell.effects('acme').sort()).toEqual([
      'opened for 1',
      'opened for 2',
      'relayed 1',
      'relayed 1',
      'relayed 2',
      'relayed 3',
    ]);
    const view = await cell.view('acme');
    expect(view.events[0]!.event).toMatchObject({ name: 'Name 1' });
    expect(view.visits).toHaveLength(3);
    const lateWrite = `INSERT INTO rollbook.events VALUES (99, gen_random_uuid(), now(), NULL, 1, 't', '{}', '{}', '{}')`;
    await expect(cell.dataSource.query(lateWrite)).rejects.toThrow(/events_need_a_tenant/);

    const text = await cell.exportOf('acme');
    await cell.tenants.remove('acme');
    expect(await outcomeOf(cell.tenants.get('acme'))).toBe('tenant_not_found');
    await running.pop()!.stop();

    const again = await startCell(connection, options);
    running.push(again);
    await again.tenants.import(sourceOf(text));
    await again.settle();
    expect(await again.view('acme')).toMatchObject(view);
    expect(again.effects('acme')).toEqual([]);
  } finally {
    for (const one of running) await one.stop();
    await database.drop();
  }
});

it('plays a scenario for a tenant, and for another', async () => {
  const serverUrl = process.env.TEST_DATABASE_URL || undefined;
  const scenario = await Scenario.start({ providers: garage.providers, tenant: 'acme', serverUrl });
  const leave = make(Leave, { car: '1' });
  try {
    await scenario
      .given(parking('1'))
      .when(leave)
      .thenAssert(({ records }) => {
        expect(records[0]).toMatchObject({ tenant: 'acme', event: new CarLeft('1', 'bay-1') });
      });
    await scenario
      .given(parking('1'))
      .as({ tenant: 'zenith' })
      .when(leave)
      .thenThrows('not_here')
      .thenEvents();
  } finally {
    await scenario.close();
  }
});
