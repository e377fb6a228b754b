import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  type CliOptions,
  type EventSourcingOptions,
  MasterKeyMismatch,
} from '../../event-sourcing/index.js';
import type { FolderLock } from '../database/folder-lock.js';
import { RunningServer } from '../hand-over/running-server.js';
import { JsonLogger, createLog } from '../logging/json-logger.js';
import { readEnvironment } from '../settings/environment.js';
import { loadSettings } from '../settings/load-settings.js';
import type { Settings } from '../settings/settings.js';
import { claimFolder } from './claim-folder.js';
import { schemaModule } from './schema-module.js';
import { SERVE, identityOf, serve } from './serve.js';

/** These cannot run inside a server. */
const NEED_THE_FOLDER = [SERVE.name, 'worker', 'schema drop'];

type RootModule = (
  settings: Settings,
  options: EventSourcingOptions,
  lock?: FolderLock,
) => DynamicModule;

/** Runs a command where the database is: here, or in the server that has the data folder open. */
export function launcher(
  root: Record<'forRoot' | 'forServing', RootModule>,
): NonNullable<CliOptions['launch']> {
  return async (invocation, terminal, execute) => {
    const settings = loadSettings(readEnvironment());
    const serving = invocation.name === SERVE.name;
    const claim = settings.databaseUrl ? undefined : await claimFolder(settings.dataDir, terminal);

    if (claim instanceof RunningServer) {
      try {
        if (NEED_THE_FOLDER.includes(invocation.name)) throw alreadyServed(settings, claim);
        return await claim.run(invocation, terminal, identityOf(settings));
      } finally {
        claim.disconnect();
      }
    }

    const runConsumers = serving && invocation.options.consumers !== false;
    const module = invocation.name.startsWith('schema ')
      ? schemaModule(settings, claim)
      : root[serving ? 'forServing' : 'forRoot'](settings, { runConsumers }, claim);
    if (serving)
      return serve(module, settings, { invocation, terminal, execute }).catch(nameSettings);

    const level = settings.logLevel ?? (invocation.name === 'worker' ? 'info' : 'warn');
    const logger = new JsonLogger(createLog(level, { buffered: false }));
    const app = await NestFactory.createApplicationContext(module, {
      logger,
      abortOnError: false,
    }).catch(nameSettings);
    return execute(app, invocation, terminal).finally(() => app.close());
  };
}

function nameSettings(error: unknown): never {
  if (!(error instanceof MasterKeyMismatch)) throw error;
  throw new Error(`${error.message} The settings are MASTER_KEY and FORMER_MASTER_KEY.`, {
    cause: error,
  });
}

function alreadyServed({ dataDir }: Settings, { pid }: RunningServer): Error {
  return new Error(
    `Process ${pid} already serves ${dataDir}. Stop it, change DATA_DIR, or set DATABASE_URL to run several instances.`,
  );
}
