import { canStartPostgres, startPostgres } from './local-server.js';

export default async function setUp() {
  if (process.env.TEST_DATABASE_URL || !canStartPostgres()) return;
  globalThis.temporaryServer = await startPostgres({ fsync: 'off', full_page_writes: 'off' });
  process.env.TEST_DATABASE_URL = globalThis.temporaryServer.url;
}
