import { SetMetadata } from '@nestjs/common';
import { ROLES, type Role } from './principal.js';

export const OPEN_TO = Symbol('open to');

/** Opens a route or a controller to these roles, beside admins. An unmarked one is for admins only. */
export function OpenTo(...roles: Role[]): ClassDecorator & MethodDecorator {
  return SetMetadata(OPEN_TO, roles);
}

/** For routes that do nothing but send commands and queries, which the access policy judges. */
export function AuthorisedOnBus(): ClassDecorator & MethodDecorator {
  return OpenTo(...ROLES);
}
