import { DataSource } from 'typeorm';
import { ReplicaReader } from '../../src/event-sourcing/index.js';
import { serverOptions } from '../support/database.js';
import { createDatabase, describeOnServer } from '../support/postgres.js';
import { collect, startToolkit } from '../support/toolkit.js';
import { Said, words } from './fixtures/words.js';

describeOnServer('a ReplicaReader', () => {
  it('reads from a database that refuses writes, while the store uses the primary', async () => {
    const primary = await createDatabase();
    const first = await startToolkit(serverOptions(primary.url));
    await first.store.append(new Said('copied'));
    await first.stop();
    const copy = await createDatabase({ template: primary.url });
    const readOnly = serverOptions(copy.url, { options: '-c default_transaction_read_only=on' });
    const replica = await new DataSource(readOnly).initialize();
    const { app, store, stop } = await startToolkit(serverOptions(primary.url), {
      options: { replica },
    });
    try {
      await store.append(new Said('not yet'));
      const records = await collect(app.get(ReplicaReader).read());
      expect([words(records.map(({ event }) => event)), await store.head()]).toEqual(['copied', 2]);
    } finally {
      await Promise.all([stop(), replica.destroy()]);
      await Promise.all([primary.drop(), copy.drop()]);
    }
  });
});
