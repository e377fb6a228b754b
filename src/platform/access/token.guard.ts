import type { IncomingMessage } from 'node:http';
import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { DomainError } from '../../event-sourcing/index.js';
import { AdminToken } from './admin-token.js';
import { PUBLIC_ROUTE } from './public.decorator.js';

export interface Principal {
  readonly id: string;
  readonly roles: readonly string[];
}

export type AuthenticatedRequest = IncomingMessage & { principal?: Principal };

const ADMIN: Principal = Object.freeze({ id: 'admin-token', roles: Object.freeze(['admin']) });

/** Closes every route that is not marked `@Public()`. */
@Injectable()
export class TokenGuard implements CanActivate {
  constructor(
    private readonly adminToken: AdminToken,
    private readonly reflector: Reflector,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const targets = [context.getHandler(), context.getClass()];
    if (this.reflector.getAllAndOverride<boolean>(PUBLIC_ROUTE, targets)) return true;

    const request = context.switchToHttp().getRequest<AuthenticatedRequest>();
    const token = /^Bearer +(\S.*)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (!token) throw unauthenticated('Send a token in the header "Authorization: Bearer TOKEN".');
    if (!(await this.adminToken.matches(token))) throw unauthenticated('The token is not valid.');
    request.principal = ADMIN;
    return true;
  }
}

function unauthenticated(message: string): DomainError {
  return new DomainError('unauthenticated', message, { kind: 'unauthenticated' });
}
