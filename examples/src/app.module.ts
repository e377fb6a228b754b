import {
  type DynamicModule,
  type MiddlewareConsumer,
  Module,
  type NestModule,
} from '@nestjs/common';
import { APP_FILTER, APP_PIPE } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EventSourcingModule, InputPipe, ProblemFilter } from 'rollbook-toolkit';
import { AccountsModule } from './accounts/accounts.module.js';
import { tenantFromHeader } from './tenancy/tenant.js';
import { TenantPlugin } from './tenancy/tenant.plugin.js';
import { UsersModule } from './users/users.module.js';

@Module({
  imports: [UsersModule, AccountsModule],
  providers: [
    TenantPlugin,
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_PIPE, useClass: InputPipe },
  ],
})
export class AppModule implements NestModule {
  /** On a server's URL, or on the pool options of a PGlite. */
  static on(connection: { url: string } | { extra: object }): DynamicModule {
    return {
      module: AppModule,
      imports: [
        TypeOrmModule.forRoot({ type: 'postgres', autoLoadEntities: true, ...connection }),
        EventSourcingModule.forRoot({
          application: 'bank',
          strict: true,
          schema: 'bank',
          notifications: 'url' in connection,
        }),
      ],
    };
  }

  configure(consumer: MiddlewareConsumer): void {
    consumer.apply(tenantFromHeader).forRoutes('{*path}');
  }
}
