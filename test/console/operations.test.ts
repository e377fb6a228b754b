import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type INestApplication } from '@nestjs/common';
import request from 'supertest';
import { OperationsConsoleModule } from '../../src/event-sourcing/index.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { OperatorGuard, startConsoleHost } from './fixtures/host.js';

let database: TestDatabase;
let app: INestApplication;
let url: string;

beforeAll(async () => {
  database = await createTestDatabase();
  ({ app, url } = await startConsoleHost(database));
});
afterAll(async () => {
  await app.close();
  await database.drop();
});

describe('OperationsConsoleModule', () => {
  it.each([undefined, {}, { guard: null }])('refuses to mount with %j', (options) => {
    expect(() => OperationsConsoleModule.register(options as never)).toThrow('needs a guard');
  });

  it.each(['', '/', '../up', 'a"b'])('refuses the path %j', (path) => {
    expect(() => OperationsConsoleModule.register({ guard: OperatorGuard, path })).toThrow('path');
  });

  it('keeps all data behind the guard, and serves its page under a strict policy', async () => {
    await request(url).get('/admin/events').expect(403);
    const { headers } = await request(url).get('/staff/ops/log').expect(200);
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';/);
    expect(headers['content-security-policy']).not.toMatch(/unsafe|data:|\*/);
    await request(url).get('/staff/ops/assets/gone.js').expect(404);
    await request(url).post('/staff/ops/log').expect(404);
  });

  it('ships nothing of the registration service', async () => {
    const entries = await readdir('dist/web/operations', { recursive: true, withFileTypes: true });
    const files = entries.filter((entry) => entry.isFile());
    expect(files.some(({ name }) => name.endsWith('.js'))).toBe(true);
    for (const { parentPath, name } of files) {
      expect(
        /student|course/i.exec(await readFile(join(parentPath, name), 'utf8'))?.[0],
      ).toBeUndefined();
    }
  });
});
