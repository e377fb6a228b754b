import { Consumers, MasterKeyMismatch, problemOf } from '../../src/event-sourcing/index.js';
import { describeOnServer } from '../support/postgres.js';
import { range } from '../support/toolkit.js';
import { useWarnings } from '../support/warnings.js';
import { forgetting, GuestArrived } from './fixtures/guests.js';
import { useInns } from './fixtures/use-inns.js';

const [FIRST, SECOND] = ['the first master key', 'the second master key'];

describeOnServer('a master key', () => {
  const startInn = useInns();
  const warnings = useWarnings();
  const start = (masterKey?: string, ...formerMasterKeys: string[]) =>
    startInn([], { privacy: { masterKey, formerMasterKeys } });
  const KEYS = `SELECT DISTINCT length(key) AS bytes FROM inn.subject_keys WHERE key IS NOT NULL`;

  it('wraps the keys of an existing store, and can be replaced and removed', async () => {
    const plain = await start();
    await plain.store.append(range(2_100).map((n) => new GuestArrived(`g${n}`, `Guest ${n}`)));
    await plain.store.append(forgetting('g1'));
    const names = await plain.names();
    expect(await plain.sql(KEYS)).toEqual([{ bytes: 32 }]);

    expect(await (await start(FIRST)).names()).toEqual(names);
    expect(await plain.sql(KEYS)).toEqual([{ bytes: 60 }]);
    await expect(plain.names()).rejects.toThrow(MasterKeyMismatch);

    await start(SECOND, FIRST);
    expect(await (await start(SECOND)).names()).toEqual(names);
    await start(undefined, SECOND);
    expect(await plain.names()).toEqual(names);
  });

  it('that was set by mistake says how to undo it, and leaves other processes not ready', async () => {
    const server = await start();
    await server.store.append(new GuestArrived('ada', 'Ada'));
    const isReady = () => server.app.get(Consumers).isReady();
    expect(await isReady()).toBe(true);

    await start(FIRST);
    expect(warnings.at(-1)).toMatch(/Wrapped 1 .* To undo this.* former master key/);
    expect(await isReady()).toBe(false);
    expect(await server.names().catch(problemOf)).toMatchObject({ status: 503 });

    await start(undefined, FIRST);
    expect([await isReady(), await server.names()]).toEqual([true, ['Ada']]);
  });

  it('stops the start when it is missing or wrong, and changes nothing', async () => {
    const right = await start(FIRST);
    await right.store.append(new GuestArrived('ada', 'Ada'));

    await expect(start()).rejects.toThrow('a master key, and none is set');
    await expect(start(SECOND)).rejects.toThrow('another master key than the one that is set');
    await expect(start('short')).rejects.toThrow('16 characters or more');
    expect(await right.names()).toEqual(['Ada']);
  });
});
