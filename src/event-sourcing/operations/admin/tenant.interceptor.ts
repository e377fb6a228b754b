import type { IncomingMessage } from 'node:http';
import {
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
} from '@nestjs/common';
import type { Observable } from 'rxjs';
import { ALL_TENANTS, currentContext, runInContext } from '../../kernel/message-context.js';
import { ResolvedOptions } from '../../kernel/options.js';
import { invalid } from '../../kernel/refusals.js';
import { checkTenant } from '../../kernel/tenancy.js';

const TENANT_HEADER = 'Rollbook-Tenant';

/** The controllers that send the application's own messages, for which all tenants are never the default. */
export const NEEDS_A_TENANT = Symbol('rollbook.needs-a-tenant');

/** Runs an admin route for the tenant that its header names, else for that of the context, else for all. */
@Injectable()
export class AdminTenantInterceptor implements NestInterceptor {
  constructor(private readonly options: ResolvedOptions) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    if (!this.options.tenancy.isOn) return next.handle();
    const header = context.switchToHttp().getRequest<IncomingMessage>().headers[
      TENANT_HEADER.toLowerCase()
    ];
    const fallback = Reflect.hasMetadata(NEEDS_A_TENANT, context.getClass())
      ? undefined
      : ALL_TENANTS;
    const tenant =
      header === undefined ? (currentContext().tenant ?? fallback) : tenantIn(String(header));
    return runInContext({ tenant }, () => next.handle());
  }
}

function tenantIn(header: string): string | typeof ALL_TENANTS {
  if (header === '*') return ALL_TENANTS;
  try {
    if (/^[ -~]*$/.test(header)) return checkTenant(decodeURIComponent(header));
  } catch (error) {
    if (!(error instanceof URIError)) throw error;
  }
  throw invalid(TENANT_HEADER, 'must be percent-encoded, as encodeURIComponent() does');
}
