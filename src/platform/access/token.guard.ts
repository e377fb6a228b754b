import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Authenticator } from './authenticator.js';
import { Forbidden } from './errors.js';
import { OPEN_TO } from './open-to.decorator.js';
import { ANONYMOUS, type AuthenticatedRequest, type Role } from './principal.js';
import { PUBLIC_ROUTE } from './public.decorator.js';

/** Keeps every route for admins, unless it is marked as open to others. */
@Injectable()
export class TokenGuard implements CanActivate {
  constructor(
    private readonly authenticator: Authenticator,
    private readonly reflector: Reflector,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    // A GraphQL operation is authenticated as a whole, before any of its resolvers runs.
    if (context.getType() !== 'http') return true;
    const request = context.switchToHttp().getRequest<AuthenticatedRequest>();
    const targets = [context.getHandler(), context.getClass()];
    if (this.reflector.getAllAndOverride<boolean>(PUBLIC_ROUTE, targets)) {
      request.principal = ANONYMOUS;
      return true;
    }
    // The admin API runs this guard a second time.
    request.principal ??= await this.authenticator.identifyAndCount(request.headers.authorization);
    const roles = [
      'admin',
      ...(this.reflector.getAllAndOverride<Role[] | undefined>(OPEN_TO, targets) ?? []),
    ];
    if (request.principal.roles.some((role) => roles.includes(role))) return true;
    throw new Forbidden(`This route needs the role ${roles.join(' or ')}.`);
  }
}
