import {
  Global,
  Module,
  type CanActivate,
  type DynamicModule,
  type ModuleMetadata,
  type Type,
} from '@nestjs/common';
import { CommandMetricsMiddleware } from '../metrics/command-metrics.middleware.js';
import { Metrics } from '../metrics/metrics.js';
import { Throughput } from '../metrics/throughput.js';
import { OperationsModule } from '../operations.module.js';
import { ScheduledController } from '../scheduled/scheduled.controller.js';
import { ADMIN_GUARD } from './admin-api.guard.js';
import { ConsumersController } from './consumers.controller.js';
import { EventsController } from './events.controller.js';
import { FastifyUploadModule } from './fastify-upload.module.js';
import { MessagesController } from './messages.controller.js';
import { MetricsController } from './metrics.controller.js';
import { ProjectionsController } from './projections.controller.js';
import { SchemaController } from './schema.controller.js';
import { TenantsController } from './tenants.controller.js';
import { TransferController } from './transfer.controller.js';

/** Options of `AdminApiModule.register`. */
export interface AdminApiOptions {
  /** Decides who may use the routes. It is required, since they show the whole log. */
  guard: Type<CanActivate>;
  /** The modules that provide what the guard injects. */
  imports?: ModuleMetadata['imports'];
}

/** The operator's REST routes under `/admin`, and `/metrics`. */
@Global()
@Module({
  imports: [OperationsModule, FastifyUploadModule],
  controllers: [
    ScheduledController,
    MessagesController,
    EventsController,
    ConsumersController,
    ProjectionsController,
    SchemaController,
    TenantsController,
    TransferController,
    MetricsController,
  ],
  providers: [Metrics, CommandMetricsMiddleware, Throughput],
  exports: [Metrics],
})
export class AdminApiModule {
  static register({ guard, imports }: AdminApiOptions): DynamicModule {
    return {
      module: AdminApiModule,
      imports,
      providers: [{ provide: ADMIN_GUARD, useClass: guard }],
    };
  }
}
