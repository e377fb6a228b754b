import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import request from 'supertest';
import { AppModule } from '../../src/app.module.js';
import type { EventSourcingOptions } from '../../src/event-sourcing/index.js';
import { startHttpService } from '../../src/platform/http/http-service.js';
import { loadSettings } from '../../src/platform/index.js';
import { createLog } from '../../src/platform/logging/json-logger.js';
import { createDatabase, serverUrl } from './postgres.js';

export const ADMIN_TOKEN = 'a-token-for-the-tests';

export type Service = Awaited<ReturnType<typeof startService>>;

/**
 * The whole service, in this process, on a free port. It gets a new database, on the run's server
 * when there is one, unless `env` names DATABASE_URL (empty for the embedded one) or DATA_DIR.
 */
export async function startService(
  env: Record<string, string | undefined> = {},
  overrides?: EventSourcingOptions,
  { graphql = false } = {},
) {
  const chosen = 'DATABASE_URL' in env || 'DATA_DIR' in env;
  const database = serverUrl && !chosen ? await createDatabase() : undefined;
  const folder = await mkdtemp(join(tmpdir(), 'rollbook-test-'));
  const settings = loadSettings({
    PORT: '0',
    ADMIN_TOKEN,
    DATA_DIR: folder,
    DATABASE_URL: database?.url,
    ...env,
  });
  const log = createLog(settings.logLevel ?? 'error', { buffered: false });
  const service = await startHttpService(
    AppModule[graphql ? 'forServing' : 'forRoot'](settings, overrides),
    log,
  );
  const { app, url } = service;

  return {
    app,
    url,
    settings,
    http: request.agent(url).set('Authorization', `Bearer ${settings.adminToken}`),
    stop: async () => {
      await service.drain();
      await app.close();
      await database?.drop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
