import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import type { Logger } from 'pino';
import { JsonLogger } from '../logging/json-logger.js';
import { Settings } from '../settings/settings.js';
import { admitUpTo } from './admission.js';
import { applyBrowserRules } from './browser-rules.js';
import { checkUrl } from './check-url.js';
import { correlate } from './correlation.js';
import { PrototypeKeepingAdapter } from './express-adapter.js';
import { jsonBody } from './json-body.js';
import { answerMalformedRequest } from './malformed-request.js';
import { serveOpenApi } from './open-api.js';
import { requestLog } from './request-log.js';

// Under the ten seconds that Docker gives a container before it kills it.
export const DRAIN_LIMIT_MS = 8000;
const REQUEST_TIMEOUT_MS = 30_000;
// Above the 60 seconds for which load balancers commonly keep an idle connection.
const KEEP_ALIVE_MS = 65_000;

/** What the HTTP server emits when it starts to drain, for those who hold upgraded connections. */
export const DRAINING = 'draining';

export interface HttpService {
  app: NestExpressApplication;
  url: string;
  /** Stops accepting, and returns when running requests have been answered. Close `app` after it. */
  drain(): Promise<void>;
}

/** Starts the application and listens on HOST and PORT. */
export async function startHttpService(module: DynamicModule, log: Logger): Promise<HttpService> {
  const adapter = new PrototypeKeepingAdapter();
  const app = await NestFactory.create<NestExpressApplication>(module, adapter, {
    logger: new JsonLogger(log),
    bodyParser: false,
    abortOnError: false,
  });
  const settings = app.get(Settings);
  app.disable('x-powered-by').disable('etag').set('trust proxy', settings.trustedProxies);
  applyBrowserRules(app, settings);
  app.use(requestLog(log), correlate, checkUrl, jsonBody);
  // After the body is in, so that slow senders take no place.
  app.use(admitUpTo(settings.maxRequestsInFlight));
  serveOpenApi(app);

  const server: Server = app.getHttpServer();
  server.on('clientError', answerMalformedRequest);
  server.requestTimeout = server.headersTimeout = REQUEST_TIMEOUT_MS;
  server.keepAliveTimeout = KEEP_ALIVE_MS;

  try {
    await app.listen(settings.port, settings.host);
  } catch (error) {
    await app.close();
    throw explain(error as NodeJS.ErrnoException, settings);
  }
  return { app, url: urlOf(server.address() as AddressInfo), drain: () => drain(server) };
}

// Nest's own close runs the providers' hooks first, which would stop the writer under live requests.
async function drain(server: Server): Promise<void> {
  server.prependListener('request', (_, response) => response.setHeader('Connection', 'close'));
  server.emit(DRAINING);
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_LIMIT_MS);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  clearTimeout(deadline);
}

function explain(error: NodeJS.ErrnoException, { host, port }: Settings): Error {
  if (error.syscall !== 'listen' && error.syscall !== 'getaddrinfo') return error;
  const reason = error.code === 'EADDRINUSE' ? 'another program uses the port' : error.message;
  return new Error(`Cannot listen on ${host}:${port}: ${reason}. Change PORT or HOST.`, {
    cause: error,
  });
}

function urlOf({ address, port }: AddressInfo): string {
  if (address === '0.0.0.0' || address === '::') return `http://127.0.0.1:${port}`;
  return address.includes(':') ? `http://[${address}]:${port}` : `http://${address}:${port}`;
}
