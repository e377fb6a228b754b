import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describeWhen, findProgram, serverUrl } from '../support/postgres.js';
import { type Service, startService } from '../support/service.js';
import { enrol, eraseAda, MASTER_KEY, rebuildAll } from './fixtures/students.js';

describeWhen(
  serverUrl && findProgram('pg_dump'),
  'PostgreSQL installed',
  'an erased student in a dump',
  () => {
    let service: Service;
    beforeAll(async () => {
      service = await startService({ MASTER_KEY });
      await enrol(service, 'mary', 'Somerville');
      await eraseAda(service);
    });
    afterAll(() => service.stop());

    const dump = async () =>
      (await promisify(execFile)(findProgram('pg_dump')!, [service.settings.databaseUrl!])).stdout;

    it('leaves no trace, before and after a rebuild', async () => {
      const before = await dump();
      await rebuildAll(service);
      for (const text of [before, await dump()]) {
        expect(text).toContain('Somerville');
        expect(text).not.toMatch(/Lovelace|Byron/i);
      }
    });
  },
);
