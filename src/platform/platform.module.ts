import { Global, Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import {
  AdminApiModule,
  AdminCliModule,
  exportedTable,
  HostSchema,
  InputPipe,
  ProblemFilter,
} from '../event-sourcing/index.js';
import { ADMIN_TOKEN_SECRET, AdminToken } from './access/admin-token.js';
import { Authenticator } from './access/authenticator.js';
import { RequestLimit } from './access/request-limit.js';
import { TokenCli } from './access/token.cli.js';
import { TokenGuard } from './access/token.guard.js';
import { ServiceSchema } from './database/service-schema.js';
import { HealthController } from './health/health.controller.js';
import { RequestContextInterceptor } from './http/request-context.interceptor.js';
import { Secret } from './secrets/secret.entity.js';
import { Secrets } from './secrets/secrets.js';

/** What every context relies on: shared secrets, and the rules that hold on every route. */
@Global()
@Module({
  imports: [
    TypeOrmModule.forFeature([Secret]),
    AdminApiModule.register({ guard: TokenGuard }),
    AdminCliModule,
  ],
  controllers: [HealthController],
  providers: [
    Secrets,
    // The admin token belongs to an installation, not to its data.
    exportedTable('secrets', { where: `name <> '${ADMIN_TOKEN_SECRET}'` }),
    { provide: HostSchema, useClass: ServiceSchema },
    AdminToken,
    Authenticator,
    RequestLimit,
    TokenCli,
    { provide: APP_GUARD, useClass: TokenGuard },
    { provide: APP_INTERCEPTOR, useClass: RequestContextInterceptor },
    { provide: APP_PIPE, useClass: InputPipe },
    { provide: APP_FILTER, useClass: ProblemFilter },
  ],
  exports: [HostSchema, Secrets, AdminToken, Authenticator],
})
export class PlatformModule {}
