import { once } from 'node:events';
import type { DynamicModule } from '@nestjs/common';
import type {
  CliCommandOptions,
  CliExecutor,
  Invocation,
  Terminal,
} from '../../event-sourcing/index.js';
import { AdminToken } from '../access/admin-token.js';
import { HandOverServer } from '../hand-over/hand-over-server.js';
import type { Identity } from '../hand-over/messages.js';
import { DRAIN_LIMIT_MS, startHttpService } from '../http/http-service.js';
import { createLog } from '../logging/json-logger.js';
import type { Settings } from '../settings/settings.js';
import { VERSION } from '../version.js';
import { greeting } from './greeting.js';

export const SERVE: CliCommandOptions = {
  name: 'serve',
  description: 'Serve the REST and GraphQL APIs until Ctrl-C or SIGTERM',
  options: [{ flags: '--no-consumers', description: 'leave background consumers to "worker"' }],
};

interface Caller {
  invocation: Invocation;
  terminal: Terminal;
  execute: CliExecutor;
}

export function identityOf(settings: Settings): Identity {
  return { version: VERSION, schema: settings.databaseSchema };
}

/** Serves until the terminal asks for a stop, and gives the exit code. */
export async function serve(
  module: DynamicModule,
  settings: Settings,
  { invocation, terminal, execute }: Caller,
): Promise<number> {
  const log = createLog(settings.logLevel ?? 'info', { buffered: true });
  const service = await startHttpService(module, log);
  const { app, url } = service;
  const handOver = new HandOverServer(identityOf(settings), (...call) => execute(app, ...call));
  try {
    if (!settings.databaseUrl) await handOver.listen(settings.dataDir);
    // Last of all, so that a start that fails never makes a token which nobody sees.
    const token = await app.get(AdminToken).createIfMissing();
    terminal.stdout.write(
      invocation.options.json
        ? `${JSON.stringify({ url, token })}\n`
        : greeting(url, token, settings),
    );
    log.info({ url, version: VERSION }, 'listening');
    if (!terminal.signal.aborted) await once(terminal.signal, 'abort');
  } finally {
    const drained = Promise.all([service.drain(), handOver.close(DRAIN_LIMIT_MS)]);
    // Only now that the port is closed.
    if (terminal.signal.aborted) log.info('stopping');
    await drained;
    await app.close();
  }
  return 0;
}
