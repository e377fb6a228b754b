import { serverOptions } from '../support/database.js';
import { startPgBouncer } from '../support/pgbouncer.js';
import {
  createDatabase,
  describeOnServer,
  describeWhen,
  findProgram,
  queryOnce,
  serverUrl,
} from '../support/postgres.js';
import { outcomeOf, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { startHostel, useCleanUp } from './fixtures/start-hostel.js';
import { expectRushToWork } from './fixtures/rush.js';

const keep = useCleanUp();

describeOnServer('on a server', () => {
  const startTwo = async (...args: Parameters<typeof startHostel>) => [
    keep(await startHostel(...args)),
    keep(await startHostel(...args)),
  ];

  it.each([1, 2])(
    'a pool of %i finishes all commands and leaves no transaction open',
    async (max) => {
      const { url } = keep(await createDatabase());
      await expectRushToWork([keep(await startHostel(serverOptions(url, { max })))]);

      const open = `SELECT FROM pg_stat_activity WHERE datname = current_database() AND state LIKE 'idle in%'`;
      await until(async () => (await queryOnce(url, open)).length === 0);
    },
  );

  it('a pool with pipelining works', async () => {
    const { url } = keep(await createDatabase());
    await expectRushToWork(await startTwo(serverOptions(url, { pipeline: true })));
  });

  it('8 instances start at once on an empty database, and each migration runs once', async () => {
    const { url } = keep(await createDatabase());
    const starts = await Promise.allSettled(range(8).map(() => startHostel(url)));
    const instances = starts.flatMap((start) => ('value' in start ? [keep(start.value)] : []));
    expect(starts.filter(({ status }) => status === 'rejected')).toEqual([]);

    const runs = await queryOnce(
      url,
      'SELECT DISTINCT count(*)::int FROM rollbook.store_migrations GROUP BY name',
    );
    expect(runs).toEqual([{ count: 1 }]);
    await expectRushToWork(instances);
  });

  it.each(['repeatable read', 'serializable'])(
    'a default isolation of %s changes nothing',
    async (level) => {
      const { url, name } = keep(await createDatabase());
      await queryOnce(url, `ALTER DATABASE ${name} SET default_transaction_isolation = '${level}'`);
      const instances = await Promise.all(range(3).map(async () => keep(await startHostel(url))));
      await expectRushToWork(instances);
    },
  );

  it('a DataSource with a schema keeps every table out of public', async () => {
    const { url } = keep(await createDatabase());
    await queryOnce(url, 'CREATE SCHEMA app');
    await expectRushToWork(await startTwo({ ...serverOptions(url), schema: 'app' }));

    expect(
      await queryOnce(url, `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`),
    ).toEqual([]);
  });

  it('two schemas hold two logs with a lock each', async () => {
    const { url } = keep(await createDatabase());
    const north = keep(await startHostel(url, { schema: 'north' }));
    const south = keep(await startHostel(url, { schema: 'south' }));

    const room = await north.store.transactional(() => south.openRoom(1));

    expect([await north.store.head(), await south.store.head()]).toEqual([0, 1]);
    expect(await outcomeOf(north.book(room, 'ada'))).toBe('room_full');
  });
});

describeWhen(
  serverUrl && findProgram('pgbouncer'),
  'PostgreSQL and PgBouncer',
  'behind PgBouncer',
  () => {
    it('instances migrate and keep the rules in transaction mode', async () => {
      const { url } = keep(await startPgBouncer(keep(await createDatabase()).url));
      const start = async () =>
        keep(await startHostel(url, { preparedStatements: false, notifications: false }));
      await expectRushToWork(await Promise.all([start(), start()]));
    });
  },
);
