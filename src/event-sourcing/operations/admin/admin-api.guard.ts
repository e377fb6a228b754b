import { Inject, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';

export const ADMIN_GUARD = Symbol('admin guard');

/** Stands in for the host's guard, which is not known when the controllers are declared. */
@Injectable()
export class AdminApiGuard implements CanActivate {
  constructor(@Inject(ADMIN_GUARD) private readonly hostGuard: CanActivate) {}

  canActivate(context: ExecutionContext): ReturnType<CanActivate['canActivate']> {
    return this.hostGuard.canActivate(context);
  }
}
