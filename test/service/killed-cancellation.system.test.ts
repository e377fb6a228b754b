import pg from 'pg';
import { EventStore } from '../../src/event-sourcing/index.js';
import { StudentRegistered } from '../../src/students/index.js';
import { StudentSubscribed } from '../../src/subscriptions/index.js';
import { type ServeProcess, spawnServe } from '../support/cli.js';
import { describeOnServer } from '../support/postgres.js';
import { ADMIN_TOKEN } from '../support/service.js';
import { until } from '../support/until.js';
import { type Registrar, startRegistrar } from './registrar.js';

const STUDENTS = Array.from({ length: 2000 }, (_, n) => `s${n}`);
const GATE = 42;

describeOnServer('a cancellation whose process is killed part-way', () => {
  let r: Registrar;
  let sql: pg.Client;
  const servers: ServeProcess[] = [];

  beforeAll(async () => {
    r = await startRegistrar();
    sql = new pg.Client(r.settings.databaseUrl);
    await sql.connect();
  });
  afterAll(async () => {
    await sql.end();
    await Promise.all(servers.map((server) => server.stop()));
    await r.stop();
  });

  async function serve() {
    const { databaseUrl, dataDir } = r.settings;
    const server = await spawnServe({
      env: { DATABASE_URL: databaseUrl, DATA_DIR: dataDir, ADMIN_TOKEN },
    });
    servers.push(server);
    return server;
  }
  const taken = async () => (await r.get('/courses/maths/seats')).taken;

  it('releases each of 2,000 students once', async () => {
    const store = r.app.get(EventStore);
    await r.course('maths', STUDENTS.length);
    await store.append(
      STUDENTS.flatMap((id) => [
        new StudentRegistered(id, id),
        new StudentSubscribed(id, 'maths', null),
      ]),
    );
    await r.post('/courses/maths/cancellation');

    // The write of the 801st release waits for a lock that this test holds.
    await sql.query(`
      SELECT pg_advisory_lock(${GATE});
      CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql
        AS 'BEGIN PERFORM pg_advisory_xact_lock(${GATE}); RETURN NEW; END';
      CREATE TRIGGER gate BEFORE INSERT ON rollbook.events FOR EACH ROW
        WHEN (NEW.position = ${(await store.head()) + 801}) EXECUTE FUNCTION gate()`);
    const first = await serve();
    await until(async () => {
      const waiters = await sql.query(`SELECT FROM pg_locks WHERE objid = ${GATE} AND NOT granted`);
      return waiters.rowCount;
    }, 60_000);
    await first.stop('SIGKILL');
    expect(await taken()).toBeGreaterThanOrEqual(1200);
    expect(await taken()).toBeLessThan(2000);
    await sql.query(`SELECT pg_advisory_unlock(${GATE})`);

    await serve();
    await until(async () => (await taken()) === 0, 60_000);
    const released = await sql.query(
      `SELECT data->>'studentId' AS id FROM rollbook.events WHERE type = 'student.unsubscribed'`,
    );
    expect(released.rows.map(({ id }) => id).sort()).toEqual([...STUDENTS].sort());
    expect((await r.get('/courses/maths/subscriptions')).items).toEqual([]);
  }, 150_000);
});
