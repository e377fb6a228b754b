import { jest } from '@jest/globals';
import {
  Clock,
  isConnectionFailure,
  problemOf,
  runInContext,
} from '../../src/event-sourcing/index.js';
import { serverOptions } from '../support/database.js';
import { describeOnServer, queryOnce, serverUrl } from '../support/postgres.js';
import { outcomeOf, range } from '../support/toolkit.js';
import { useWarnings } from '../support/warnings.js';
import { startHostel, useCleanUp, useHostel } from './fixtures/start-hostel.js';

const keep = useCleanUp();
const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => Promise.reject(new Error('It did not fail.')),
    (error) => error,
  );

describeOnServer('a server in trouble', () => {
  const hostel = useHostel({ runConsumers: false, writer: { holdLimitMs: 2000 } });
  const warnings = useWarnings();

  async function beforeEachInsert(statement: string) {
    await queryOnce(
      hostel.url,
      `CREATE FUNCTION trouble() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${statement}; RETURN NULL; END $$;
       CREATE TRIGGER trouble BEFORE INSERT ON rollbook.events EXECUTE FUNCTION trouble()`,
    );
    keep({ drop: () => queryOnce(hostel.url, 'DROP FUNCTION trouble CASCADE') });
  }

  it.each([
    ['a full disk', `RAISE disk_full`, 'disk of the database is full'],
    ['statement_timeout', 'PERFORM pg_sleep(60)', 'statement_timeout'],
  ])('answers 503 for %s, and stores nothing', async (_, statement, reason) => {
    const room = await hostel.openRoom(5);
    const impatient = keep(
      await startHostel(serverOptions(hostel.url, { statement_timeout: 1000 })),
    );
    await beforeEachInsert(statement);

    const errors = await Promise.all(range(3).map((n) => failureOf(impatient.book(room, `g${n}`))));
    for (const error of errors) {
      expect(error).toMatchObject({
        code: 'unavailable',
        message: expect.stringContaining(reason),
      });
      expect(problemOf(error.cause)).toMatchObject({ status: 503, code: 'unavailable' });
    }
    await hostel.expectRoom(room, { guests: 0, free: 5 });
  });

  it('takes a missing socket file for an outage', async () => {
    const error = await failureOf(queryOnce('postgres:///postgres?host=/no/such/folder', 'SELECT'));
    expect([error.code, problemOf(error).status]).toEqual(['ENOENT', 503]);
  });

  it('leaves a statement with 70,000 parameters to its caller, and runs it once', async () => {
    const values = range(70_000);
    let runs = 0;
    const error = await failureOf(
      hostel.store.transactional((manager) => {
        runs++;
        return manager.query(`SELECT 1 IN (${values.map((n) => `$${n + 1}`)})`, values);
      }),
    );
    expect([error.code, isConnectionFailure(error), runs]).toEqual(['08P01', false, 1]);
    expect(problemOf(error).status).toBe(500);
  });

  it('lets inline code that hangs in a large batch use up the hold limit once', async () => {
    const room = await hostel.openRoom(500);
    let hangs = 0;
    hostel.hook.run = ({ guestId }) => guestId === 'g137' && new Promise(() => hangs++);

    const outcomes = await hostel.inOneBatch(() =>
      range(300).map((n) => outcomeOf(hostel.book(room, `g${n}`))),
    );
    expect(outcomes).toEqual(range(300).map((n) => (n === 137 ? 'unavailable' : 'ok')));
    expect(hangs).toBe(1);
    await hostel.expectRoom(room, { guests: 299, free: 201 });
  });

  it('gives a batch up after the wait limit when every write of it hangs', async () => {
    const hasty = keep(
      await startHostel(hostel.url, { writer: { holdLimitMs: 400, waitLimitMs: 1200 } }),
    );
    const room = await hostel.openRoom(500);
    let hangs = 0;
    hasty.hook.run = () => new Promise(() => hangs++);

    const outcomes = await Promise.all(range(100).map((n) => outcomeOf(hasty.book(room, `g${n}`))));
    expect(new Set(outcomes)).toEqual(new Set(['unavailable']));
    expect(hangs).toBeLessThan(10);
  });

  it("keeps idempotency keys by the database's clock", async () => {
    const room = await hostel.openRoom(5);
    const book = (key: string) =>
      runInContext({ idempotencyKey: key }, () => hostel.book(room, key));
    const first = await book('first');

    const now = Date.now() + 8 * 24 * 3_600_000;
    const system = jest.spyOn(Object.getPrototypeOf(hostel.app.get(Clock)), 'now');
    keep({ stop: () => system.mockRestore() });
    system.mockReturnValue(new Date(now));
    await book('second');
    expect(await book('first')).toEqual(first);

    await queryOnce(
      hostel.url,
      `UPDATE rollbook.idempotency_keys SET stored_at = stored_at - interval '8 days'`,
    );
    await book('third');
    expect(await queryOnce(hostel.url, 'SELECT key FROM rollbook.idempotency_keys')).toEqual([
      { key: 'third' },
    ]);
  });

  it('warns of a LATIN1 database, and refuses it under strict', async () => {
    const name = `latin_${crypto.randomUUID().slice(0, 8)}`;
    const create = `CREATE DATABASE ${name} ENCODING 'LATIN1' LOCALE 'C' TEMPLATE template0`;
    await queryOnce(serverUrl, create);
    keep({ drop: () => queryOnce(serverUrl, `DROP DATABASE ${name} WITH (FORCE)`) });
    const url = Object.assign(new URL(serverUrl!), { pathname: name }).href;

    await expect(startHostel(url, { strict: true })).rejects.toThrow('the encoding LATIN1');
    keep(await startHostel(url));
    expect(warnings).toContainEqual(expect.stringContaining("ENCODING 'UTF8'"));
  });
});
