import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { createDatabase, describeOnServer } from '../support/postgres.js';
import { useCleanUp } from './fixtures/start-hostel.js';

const PROCESS = fileURLToPath(new URL('fixtures/archive-process.js', import.meta.url));
const { LARGE_EVENTS = '600', HEAP_MB = '150' } = process.env;
const count = Number(LARGE_EVENTS);
const keep = useCleanUp();

describeOnServer(`${count} events of 200 KB under a ${HEAP_MB} MB heap`, () => {
  it('are appended at once, read, folded, decided on, projected and handled', async () => {
    const { url } = keep(await createDatabase());
    const args = [`--max-old-space-size=${HEAP_MB}`, PROCESS, url, String(count)];
    const { stdout } = await promisify(execFile)(process.execPath, args);
    expect(JSON.parse(stdout)).toEqual({
      read: count,
      states: count,
      decisions: count,
      inOneFold: count,
      rows: count,
      handled: count,
    });
  }, 480_000);
});
