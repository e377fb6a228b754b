import { Module, type DynamicModule } from '@nestjs/common';
import { AdminCliModule, EventSourcingModule, HostSchema } from '../../event-sourcing/index.js';
import { databaseModule } from '../database/database.module.js';
import type { FolderLock } from '../database/folder-lock.js';
import { APPLICATION } from '../database/own-store.js';
import { ServiceSchema } from '../database/service-schema.js';
import { Settings } from '../settings/settings.js';

@Module({ imports: [AdminCliModule] })
class SchemaModule {}

/** All that the `schema` commands start: the contexts would read and write tables as they load. */
export function schemaModule(settings: Settings, lock?: FolderLock): DynamicModule {
  return {
    module: SchemaModule,
    global: true,
    imports: [
      databaseModule(settings, lock, { migrates: false }),
      EventSourcingModule.forRoot({
        application: APPLICATION,
        strict: true,
        schema: settings.databaseSchema,
        preparedStatements: settings.databasePreparedStatements,
        migrate: false,
        runConsumers: false,
      }),
    ],
    providers: [
      { provide: Settings, useValue: settings },
      { provide: HostSchema, useClass: ServiceSchema },
    ],
    exports: [HostSchema],
  };
}
