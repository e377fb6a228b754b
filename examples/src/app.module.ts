import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AdminCliModule, EventSourcingModule, InputPipe, ProblemFilter } from 'rollbook-toolkit';
import { AccountsModule } from './accounts/accounts.module.js';
import { TenantGuard, TenantInterceptor } from './tenancy/tenant.js';
import { CreateContacts1800000000000 } from './users/contact.js';
import { UsersModule } from './users/users.module.js';

@Module({
  imports: [UsersModule, AccountsModule, AdminCliModule],
  providers: [
    { provide: APP_GUARD, useClass: TenantGuard },
    { provide: APP_INTERCEPTOR, useClass: TenantInterceptor },
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_PIPE, useClass: InputPipe },
  ],
})
export class AppModule {
  /** On a server's URL, or on the pool options of a PGlite. */
  static on(connection: { url: string } | { extra: object }): DynamicModule {
    return {
      module: AppModule,
      imports: [
        TypeOrmModule.forRoot({
          type: 'postgres',
          autoLoadEntities: true,
          migrations: [CreateContacts1800000000000],
          migrationsRun: true,
          ...connection,
        }),
        EventSourcingModule.forRoot({
          application: 'bank',
          strict: true,
          tenancy: true,
          schema: 'bank',
          notifications: 'url' in connection,
        }),
      ],
    };
  }
}
