import type { DynamicModule } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import type { DataSource } from 'typeorm';
import type { Settings } from '../settings/settings.js';
import type { FolderLock } from './folder-lock.js';
import { SERVICE_MIGRATIONS, migrate } from './migrate.js';
import { assertOwnStore } from './own-store.js';
import { CannotConnect, connectToServer, type PostgresOptions } from './server.js';

/** The application's DataSource, with the service's own tables up to date. */
export function databaseModule(
  settings: Settings,
  lock?: FolderLock,
  { migrates = true } = {},
): DynamicModule {
  return TypeOrmModule.forRootAsync({
    useFactory: () => ({
      type: 'postgres',
      schema: settings.databaseSchema,
      ...SERVICE_MIGRATIONS,
      autoLoadEntities: true,
      installExtensions: false,
      retryAttempts: 6,
      retryDelay: 1000,
      toRetry: (error) => error instanceof CannotConnect && error.mayPass,
    }),
    dataSourceFactory: async (options) => {
      const dataSource = await open(options as PostgresOptions, settings, lock);
      try {
        await assertOwnStore(dataSource, settings.databaseSchema);
        if (migrates) await migrate(dataSource, settings.databaseSchema);
        return dataSource;
      } catch (error) {
        await dataSource.destroy();
        throw error;
      }
    },
  });
}

async function open(
  options: PostgresOptions,
  settings: Settings,
  lock?: FolderLock,
): Promise<DataSource> {
  if (settings.databaseUrl) return connectToServer(options, settings);
  const { openEmbedded } = await import('./embedded.js');
  return openEmbedded(options, settings.dataDir, lock);
}
