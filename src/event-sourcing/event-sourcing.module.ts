import {
  type DynamicModule,
  type FactoryProvider,
  Module,
  type ModuleMetadata,
  type Provider,
} from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { CommandBus, CqrsModule, EventBus, QueryBus } from '@nestjs/cqrs';
import { MiddlewareCommandBus } from './bus/command-bus.js';
import { ConflictRetryMiddleware } from './bus/conflict-retry.middleware.js';
import { ContextMiddleware } from './bus/context.middleware.js';
import { StoreEventBus } from './bus/event-bus.js';
import { IdempotencyMiddleware } from './bus/idempotency.middleware.js';
import { BUS_PROVIDERS } from './bus/providers.js';
import { MiddlewareQueryBus } from './bus/query-bus.js';
import { ValidationMiddleware } from './bus/validation.middleware.js';
import { CONSUMER_PROVIDERS } from './consumers/providers.js';
import { FoldChecks } from './decisions/fold-checks.js';
import { PossibleTags } from './events/possible-tags.js';
import { Clock } from './kernel/clock.js';
import { IdSource } from './kernel/id-source.js';
import { Database } from './database/database.js';
import { EventRepository } from './decisions/event-repository.js';
import { Providers } from './kernel/discovery.js';
import { Mistakes } from './kernel/mistakes.js';
import { Lifecycle } from './lifecycle.js';
import { MODEL_PROVIDERS } from './decisions/models/providers.js';
import { type EventSourcingOptions, ResolvedOptions } from './kernel/options.js';
import { exportedTable } from './operations/transfer/exported-table.js';
import { Erasures } from './privacy/erasures.js';
import { RowErasure } from './privacy/row-erasure.js';
import { SCHEDULING_PROVIDERS } from './scheduling/providers.js';
import { StartUpChecks } from './start-up-checks.js';
import { STORE_PROVIDERS } from './store/providers.js';
import { TENANCY_PROVIDERS } from './tenancy/providers.js';
import { Inbox } from './transports/relay/inbox.js';

/** Options of `EventSourcingModule.forRootAsync`. */
export interface EventSourcingAsyncOptions {
  readonly imports?: ModuleMetadata['imports'];
  readonly inject?: FactoryProvider['inject'];
  readonly useFactory: (
    ...injected: never[]
  ) => EventSourcingOptions | Promise<EventSourcingOptions>;
}

function fromOptions(token: FactoryProvider['provide'], name: 'clock' | 'ids'): Provider {
  return {
    provide: token,
    inject: [ResolvedOptions],
    useFactory: (options: ResolvedOptions) => options[name],
  };
}

function buses(): DynamicModule {
  const cqrs = CqrsModule.forRoot();
  const replacements = [
    { provide: CommandBus, useClass: MiddlewareCommandBus },
    { provide: QueryBus, useClass: MiddlewareQueryBus },
    { provide: EventBus, useClass: StoreEventBus },
  ];
  return { ...cqrs, providers: [...(cqrs.providers ?? []), ...replacements] };
}

/** The toolkit, on the application's TypeORM DataSource. It is global, and includes Nest's CQRS buses. */
@Module({})
export class EventSourcingModule {
  static forRoot(options: EventSourcingOptions = {}): DynamicModule {
    return this.forRootAsync({ useFactory: () => options });
  }

  static forRootAsync({
    imports = [],
    inject,
    useFactory,
  }: EventSourcingAsyncOptions): DynamicModule {
    if (typeof useFactory !== 'function') {
      throw new TypeError(
        'EventSourcingModule.forRootAsync needs a useFactory. For plain options, call forRoot.',
      );
    }
    const providers: Provider[] = [
      {
        provide: ResolvedOptions,
        inject,
        useFactory: async (...injected: never[]) =>
          new ResolvedOptions(await useFactory(...injected)),
      },
      fromOptions(Clock, 'clock'),
      fromOptions(IdSource, 'ids'),
      Database,
      Providers,
      Mistakes,
      PossibleTags,
      ...STORE_PROVIDERS,
      FoldChecks,
      EventRepository,
      ...MODEL_PROVIDERS,
      ConflictRetryMiddleware,
      ContextMiddleware,
      ValidationMiddleware,
      IdempotencyMiddleware,
      ...BUS_PROVIDERS,
      ...CONSUMER_PROVIDERS,
      ...SCHEDULING_PROVIDERS,
      Inbox,
      Erasures,
      ...TENANCY_PROVIDERS,
      RowErasure,
      exportedTable('subject_keys'),
      StartUpChecks,
      Lifecycle,
    ];
    return {
      module: EventSourcingModule,
      global: true,
      imports: [buses(), DiscoveryModule, ...imports],
      providers,
      exports: providers,
    };
  }
}
