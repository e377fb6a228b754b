import type { IncomingMessage } from 'node:http';
import { currentContext, DomainError, runInContext } from 'rollbook-toolkit';

export function inTenant<Result>(tenant: string, work: () => Result): Result {
  return runInContext({ metadata: { tenant } }, work);
}

export function currentTenant(): string {
  const tenant = currentContext().metadata?.tenant;
  if (typeof tenant === 'string' && /^[a-z0-9-]{1,40}$/.test(tenant)) return tenant;
  throw new DomainError(
    'tenant_required',
    'Name a tenant in the Tenant header: 1 to 40 lower-case letters, digits and hyphens.',
    { kind: 'forbidden' },
  );
}

export function tenantFromHeader(request: IncomingMessage, _: unknown, next: () => void): void {
  inTenant(String(request.headers.tenant ?? ''), next);
}
