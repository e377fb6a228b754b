import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { ScheduledCommands, TenantRepositories } from '../../src/event-sourcing/index.js';
import { serverOptions } from '../support/database.js';
import {
  describeOnPrivateServer,
  type PrivateServer,
  startPrivateServer,
} from '../support/postgres.js';
import { collect, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { type Cell, inTenant, startCell } from './cell.js';
import { CarCharged, CarLeft, CarParked, Parked } from './garage.js';

/** How many cars the moving tenant has served before the move. Each leaves about three events. */
const CARS = Number(process.env.MOVE_CARS ?? 200);

describeOnPrivateServer('a tenant that moves between two servers under load', () => {
  const servers: PrivateServer[] = [];
  const instances: Cell[] = [];
  afterAll(async () => {
    for (const instance of instances) await instance.stop();
    for (const server of servers) await server.stop();
  });

  async function startTwoInstances(masterKey: string) {
    const server = await startPrivateServer();
    servers.push(server);
    for (let round = 0; round < 2; round++) {
      instances.push(await startCell(serverOptions(server.url), { privacy: { masterKey } }));
    }
    return instances.slice(-2) as [Cell, Cell];
  }

  it('loses no write, repeats no effect, and disturbs no neighbour', async () => {
    const source = await startTwoInstances('the key of the first cell');
    const target = await startTwoInstances('the key of the second cell');
    const homes = { mover: source, left: source, right: target };
    const served = { mover: [] as string[], left: [] as string[], right: [] as string[] };
    let [isBusy, refusals] = [true, 0];

    async function client(tenant: keyof typeof homes, number: number) {
      const send = async (write: (cell: Cell) => Promise<unknown>) => {
        for (;;) {
          const cell = homes[tenant][number % 2]!;
          try {
            await write(cell);
            return cell;
          } catch (error: any) {
            if (tenant !== 'mover' || error.code !== 'tenant_frozen') throw error;
            refusals++;
            await sleep(100);
          }
        }
      };
      for (let count = 0; isBusy; count++) {
        const car = `${number}-${count}`;
        const cell = await send((cell) => cell.park(tenant, car));
        if (tenant !== 'mover') {
          // The inline projector must keep up with the pages of the import and with the removal.
          const rows = cell.app.get(TenantRepositories).of(Parked);
          expect(await inTenant(tenant, () => rows.existsBy({ car }))).toBe(true);
        }
        await send((cell) => cell.leave(tenant, car));
        served[tenant].push(car);
      }
    }
    const clients = Promise.all([
      ...range(8).map((n) => client('mover', n)),
      client('left', 0),
      client('right', 1),
    ]);
    const serves = (count: number) =>
      Promise.race([clients, until(() => served.mover.length >= count, 120_000)]);

    try {
      await serves(CARS);
      // So that the move carries work that the source has not begun.
      await source[0].consumers.pause('barrier');
      await serves(served.mover.length + 20);
      await source[0].tenants.freeze('mover');
      const move = (options = {}) =>
        target[0].tenants.import(Readable.from(source[1].tenants.export('mover')), options);
      const interrupt = new AbortController();
      const onProgress = (events: number) => events > 0 && interrupt.abort();
      await expect(move({ signal: interrupt.signal, onProgress })).rejects.toThrow(/abort/);
      await source[0].consumers.resume('barrier');
      await move();
      homes.mover = target;
      await source[0].tenants.remove('mover');
      await serves(served.mover.length + 20);
    } finally {
      isBusy = false;
      await clients;
    }
    expect(refusals).toBeGreaterThan(0);

    for (const tenant of ['mover', 'left', 'right'] as const) {
      const [home] = homes[tenant];
      const cars = served[tenant].sort();
      const effects = (verb: string) =>
        instances.flatMap((one) => one.effects(tenant)).filter((what) => what.startsWith(verb));
      const read = async (type: any) =>
        (await inTenant(tenant, () => collect(home.store.read([{ types: [type] }])))).map(
          ({ event }) => event as any,
        );
      await until(async () => {
        const busy = (await home.consumers.list()).some(({ lag, parked }) => lag + parked > 0);
        const stored = await inTenant(tenant, () => home.app.get(ScheduledCommands).list());
        return (
          !busy &&
          stored.length === 0 &&
          effects('relayed').length >= (await read(CarCharged)).length
        );
      }, 120_000);

      const parkings = await read(CarParked);
      expect(parkings.map(({ name }) => name).sort()).toEqual(cars.map((car) => `Name ${car}`));
      expect(parkings.map(({ ticket }) => ticket)).toEqual(range(cars.length, 1));
      expect((await read(CarLeft)).map(({ car }) => car).sort()).toEqual(cars);
      const charges = await read(CarCharged);
      expect(charges.flatMap(({ car, reason }) => (reason === 'stay' ? car : [])).sort()).toEqual(
        cars,
      );
      expect(effects('opened').sort()).toEqual(cars.map((car) => `opened for ${car}`));
      expect(effects('relayed').sort()).toEqual(charges.map(({ car }) => `relayed ${car}`).sort());
      const { visits, parked } = await home.view(tenant);
      expect([visits.length, visits.every(({ count }) => count === 1), parked]).toEqual([
        cars.length,
        true,
        [],
      ]);
    }
    expect(await source[0].tenants.get('mover')).toEqual({
      tenant: 'mover',
      status: 'frozen',
      events: 0,
    });
  }, 300_000);
});
