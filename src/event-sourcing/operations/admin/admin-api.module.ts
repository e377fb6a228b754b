import {
  Module,
  type CanActivate,
  type DynamicModule,
  type ModuleMetadata,
  type Type,
} from '@nestjs/common';
import { ADMIN_GUARD } from './admin-api.guard.js';
import { EventsController } from './events.controller.js';

export interface AdminApiOptions {
  /** Decides who may use the routes. It is required, since they show the whole log. */
  guard: Type<CanActivate>;
  /** The modules that provide what the guard injects. */
  imports?: ModuleMetadata['imports'];
}

/** The operator's REST routes under `/admin`. */
@Module({ controllers: [EventsController] })
export class AdminApiModule {
  static register({ guard, imports }: AdminApiOptions): DynamicModule {
    return {
      module: AdminApiModule,
      imports,
      providers: [{ provide: ADMIN_GUARD, useClass: guard }],
    };
  }
}
