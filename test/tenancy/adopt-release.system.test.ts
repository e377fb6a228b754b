import { readFile } from 'node:fs/promises';
import { runInContext, ScheduledCommands } from '../../src/event-sourcing/index.js';
import { hostModule, runLine } from '../operations/fixtures/host.js';
import { serverOptions } from '../support/database.js';
import { createDatabase, describeOnServer, queryOnce } from '../support/postgres.js';
import { collect, startToolkit, type Toolkit } from '../support/toolkit.js';

describeOnServer('a store made by release 0.1.0', () => {
  it('is adopted with its events unchanged, and its sealed data still opens', async () => {
    const { url, drop } = await createDatabase();
    let toolkit: Toolkit | undefined;
    try {
      await queryOnce(
        url,
        await readFile(new URL('../releases/0.1.0.sql', import.meta.url), 'utf8'),
      );
      const log = () => queryOnce(url, 'SELECT e::text FROM rollbook.events e ORDER BY position');
      const before = await log();
      const privacy = { masterKey: 'the-master-key-of-the-dump' };
      const options = { tenancy: true, runConsumers: false, privacy };
      await expect(startToolkit(serverOptions(url), { options })).rejects.toThrow(/tenants adopt/);

      const module = hostModule(serverOptions(url), [], options);
      const { json } = await runLine({ module }, 'tenants adopt school --json');
      expect(json).toMatchObject({ tenant: 'school', events: before.length });
      expect(await log()).toEqual(before);

      const { store, app } = (toolkit = await startToolkit(serverOptions(url), { options }));
      const namesOf = async (student: string) =>
        (await collect(store.readStored([{ tags: [`student:${student}`] }]))).flatMap(
          ({ data }) => data.name ?? [],
        );
      await runInContext({ tenant: 'school' }, async () => {
        expect(await store.count()).toBe(before.length);
        expect(await namesOf('s1')).toEqual(['Student s1', 'Stüdent Ône']);
        expect(await namesOf('s6')).toEqual(['Erased student']);
        expect(await app.get(ScheduledCommands).list({ key: 'enrolment-closes:art' })).toHaveLength(
          1,
        );
      });
      expect(await runInContext({ tenant: 'other' }, () => namesOf('s1'))).toEqual([]);
    } finally {
      await toolkit?.stop();
      await drop();
    }
  });
});
