import type { IncomingMessage } from 'node:http';
import {
  type CallHandler,
  type CanActivate,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common';
import { DomainError, runInContext } from 'rollbook-toolkit';

type TenantRequest = IncomingMessage & { tenant?: string };

/** Finds out whose request it is. A real one takes the tenant from a token that it has verified. */
@Injectable()
export class TenantGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<TenantRequest>();
    request.tenant = String(request.headers.tenant ?? '');
    if (/^[a-z0-9-]{1,40}$/.test(request.tenant)) return true;
    throw new DomainError(
      'tenant_required',
      'Name a tenant in the Tenant header: 1 to 40 lower-case letters, digits and hyphens.',
      { kind: 'forbidden' },
    );
  }
}

/** A context that a guard opens ends with the guard. An interceptor's lasts for the whole handler. */
@Injectable()
export class TenantInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): ReturnType<CallHandler['handle']> {
    const { tenant } = context.switchToHttp().getRequest<TenantRequest>();
    return runInContext({ tenant }, () => next.handle());
  }
}
