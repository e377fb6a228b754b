import { Module, type DynamicModule } from '@nestjs/common';
import { ConsoleModule } from './console/index.js';
import { CoursesModule } from './courses/index.js';
import {
  BullMqModule,
  EventSourcingModule,
  type EventSourcingOptions,
} from './event-sourcing/index.js';
import { HistoryModule } from './history/index.js';
import { IdentityModule } from './identity/index.js';
import { ImportsModule } from './imports/index.js';
import { NotificationsModule } from './notifications/index.js';
import {
  APPLICATION,
  PlatformModule,
  Settings,
  databaseModule,
  type FolderLock,
} from './platform/index.js';
import { StudentsModule } from './students/index.js';
import { SubscriptionsModule } from './subscriptions/index.js';

@Module({
  imports: [
    PlatformModule,
    StudentsModule,
    CoursesModule,
    SubscriptionsModule,
    NotificationsModule,
    ImportsModule,
    ConsoleModule,
    HistoryModule,
    IdentityModule,
  ],
})
export class AppModule {
  /** On the embedded database it locks DATA_DIR itself, unless it is given the lock. */
  static forRoot(
    settings: Settings,
    overrides: EventSourcingOptions = {},
    lock?: FolderLock,
  ): DynamicModule {
    const schema = overrides.schema ?? settings.databaseSchema;
    const effective = { ...settings, databaseSchema: schema };
    const connection = {
      preparedStatements: settings.databasePreparedStatements,
      // The embedded database has no other process to notify.
      notifications: settings.databaseUrl !== undefined && settings.databaseNotifications,
      writer: { holdLimitMs: settings.writerHoldLimitMs },
      consumers: { leaseMs: settings.consumerLeaseMs },
    };
    const { masterKey, formerMasterKey } = settings;
    const privacy = { masterKey, formerMasterKeys: formerMasterKey ? [formerMasterKey] : [] };
    return {
      module: AppModule,
      global: true,
      imports: [
        databaseModule(effective, lock),
        EventSourcingModule.forRoot({
          application: APPLICATION,
          strict: true,
          ...connection,
          privacy,
          ...overrides,
          schema,
        }),
        ...(settings.redisUrl ? [BullMqModule.forRoot({ url: settings.redisUrl })] : []),
      ],
      providers: [{ provide: Settings, useValue: effective }],
      exports: [Settings],
    };
  }

  /** `forRoot` with GraphQL, which takes too long to load for a command that does not serve. */
  static forServing(
    settings: Settings,
    overrides?: EventSourcingOptions,
    lock?: FolderLock,
  ): DynamicModule {
    const root = AppModule.forRoot(settings, overrides, lock);
    const graphql = import('./graphql-api.module.js').then(({ GraphqlApiModule }) => ({
      module: GraphqlApiModule,
    }));
    return { ...root, imports: [...(root.imports ?? []), graphql] };
  }
}
