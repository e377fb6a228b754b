import { serverOptions } from '../support/database.js';
import { startPgBouncer } from '../support/pgbouncer.js';
import { describeOnPrivateServer, startPrivateServer } from '../support/postgres.js';
import { outcomeOf } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { readings, totals, useMeters } from './fixtures/meters.js';

describeOnPrivateServer('a background projector', () => {
  let server: Awaited<ReturnType<typeof startPrivateServer>>;
  let bouncer: Awaited<ReturnType<typeof startPgBouncer>> | undefined;
  const meters = useMeters(async () => {
    server = await startPrivateServer();
    const drop = async () => {
      await bouncer?.stop();
      bouncer = undefined;
      await server.stop();
    };
    return { dataSourceOptions: serverOptions(server.url), url: server.url, drop };
  });

  it.each(['fast', 'immediate'] as const)('is exact across a %s restart', async (mode) => {
    let restart: Promise<void> | undefined;
    // The server goes down in the middle of a batch.
    const projector = totals({}, (_event, { record }) =>
      record.position === 150 ? (restart ??= server.restart(mode)) : undefined,
    );
    const reader = await meters.start([projector], { consumers: { batchSize: 100 } });
    const writer = await meters.start([]);
    await writer.store.append(readings(400, 7));
    await until(() => restart !== undefined);
    await restart;
    await until(async () => (await outcomeOf(writer.store.append(readings(50, 7)))) === 'ok');
    await until(async () => (await outcomeOf(reader.reach('totals'))) === 'ok');
    expect(await reader.totals()).toEqual(await reader.expected());
  });

  it('follows another process, and rebuilds, behind PgBouncer in transaction mode', async () => {
    bouncer = await startPgBouncer(server.url);
    const options = { preparedStatements: false, notifications: false };
    const reader = await meters.start([totals()], options, serverOptions(bouncer.url));
    const writer = await meters.start([], options, serverOptions(bouncer.url));
    await reader.status('totals', 'active');
    await writer.store.append(readings(300, 7));
    await reader.reach('totals');
    expect(await reader.totals()).toEqual(await reader.expected());
    await Promise.all([reader.rebuilds.rebuild('totals'), writer.store.append(readings(30, 7))]);
    await reader.reach('totals');
    expect(await reader.totals()).toEqual(await reader.expected());
  });
});
