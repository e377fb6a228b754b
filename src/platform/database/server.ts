import { Logger } from '@nestjs/common';
import { DataSource, type DataSourceOptions } from 'typeorm';
import { dropConnectionsOnSilence } from '../../event-sourcing/database/internals/index.js';
import { isConnectionFailure } from '../../event-sourcing/index.js';
import type { Settings } from '../settings/settings.js';

export type PostgresOptions = Extract<DataSourceOptions, { type: 'postgres' }>;

const OLDEST_VERSION = 15;
const CONNECTION_TIMEOUT_MS = 5000;
const KEEP_ALIVE_MS = 10_000;

export class CannotConnect extends Error {
  readonly code = 'unavailable';
  /** False for a wrong password or database name, which trying again will not mend. */
  readonly mayPass: boolean;

  constructor(cause: unknown) {
    const reasons = cause instanceof AggregateError ? (cause.errors as Error[]) : [cause as Error];
    const reason = reasons.map(({ message }) => message).join('; ');
    const advice = /certificate/i.test(reason)
      ? 'DATABASE_URL must name a host of the certificate, and with a private CA end in ?sslmode=verify-full&sslrootcert=/path/to/ca.pem.'
      : 'Check DATABASE_URL, or unset it to use the embedded database.';
    super(`Cannot connect to PostgreSQL: ${reason}. ${advice}`, { cause });
    this.mayPass = reasons.some(isConnectionFailure);
  }
}

export async function connectToServer(
  options: PostgresOptions,
  settings: Settings,
): Promise<DataSource> {
  const dataSource = new DataSource({
    ...options,
    url: settings.databaseUrl,
    applicationName: 'rollbook',
    extra: {
      max: settings.databasePoolSize,
      keepAlive: true,
      keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
      connectionTimeoutMillis: CONNECTION_TIMEOUT_MS,
    },
    poolErrorHandler: (error: Error) =>
      new Logger('Database').warn(`An idle connection was lost: ${error.message}`),
  });
  await dataSource.initialize().catch((error: unknown) => {
    throw new CannotConnect(error);
  });

  dropConnectionsOnSilence(dataSource, settings.writerHoldLimitMs);

  const [{ version }] = await dataSource.query<[{ version: number }]>(
    "SELECT current_setting('server_version_num')::int / 10000 AS version",
  );
  if (version >= OLDEST_VERSION) return dataSource;
  await dataSource.destroy();
  throw new Error(
    `DATABASE_URL names PostgreSQL ${version}, and Rollbook needs ${OLDEST_VERSION} or later.`,
  );
}
