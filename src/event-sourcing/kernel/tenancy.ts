import { StoreUnavailable } from './failures.js';
import { ALL_TENANTS, internalContext, type MessageContext } from './message-context.js';
import { DomainError, invalid } from './refusals.js';

/** The key of an event's metadata that holds its tenant. */
export const TENANT_KEY = '_tenant';

/** The type of the record that stays in the log when a tenant is removed. It is no tenant's, and no read gives it. */
export const REMOVAL_TYPE = 'rollbook.tenant-removed';

/** Whose events a read sees. Undefined in an application that has no tenants. */
export type TenantScope = string | typeof ALL_TENANTS | undefined;

const MAX_LENGTH = 128;
// In Unicode mode it counts characters, and the range matches only a surrogate that has no partner.
const NAME = new RegExp(`^[^\\0\\ud800-\\udfff]{1,${MAX_LENGTH}}$`, 'u');

/** Code has read or written with no tenant in its context, or has written for all of them. */
export class TenantRequired extends DomainError {
  /** @internal */
  constructor(message: string) {
    super('tenant_required', message, { kind: 'invalid' });
  }
}

/** The tenant is frozen, or is being moved or removed. Send the write again, to the store that has it by then. */
export class TenantFrozen extends StoreUnavailable {
  override readonly code = 'tenant_frozen';

  /** @internal */
  constructor(
    readonly tenant: string,
    status: string,
  ) {
    super(`The tenant ${JSON.stringify(tenant)} takes no writes here: its status is ${status}.`);
  }
}

export function checkTenant(tenant: unknown): string {
  if (typeof tenant === 'string' && NAME.test(tenant)) return tenant;
  throw invalid('tenant', `must be text of 1 to ${MAX_LENGTH} characters`);
}

/**
 * A key as it is stored for a tenant: behind the tenant's name as a JSON string, as in
 * `"acme"order:1`. That string ends itself, so no two pairs of tenant and key have one form.
 */
export function tenantKey(tenant: string | undefined, key = ''): string {
  return tenant === undefined ? key : JSON.stringify(tenant) + key;
}

/** The first text, in the order of bytes, that follows all of a tenant's keys. */
export function endOfTenantKeys(tenant: string): string {
  return `${tenantKey(tenant).slice(0, -1)}#`;
}

/** Undoes `tenantKey`, for keys that never start with a quotation mark themselves. */
export function withoutTenant(key: string): string {
  return key.startsWith('"') ? key.replace(/^"(?:[^"\\]|\\.)*"/su, '') : key;
}

/** Tells whose data the running code may touch. */
export class Tenancy {
  /** Who owns the events from before the store had tenants. They name none themselves. */
  adopted: string | undefined;

  constructor(readonly isOn: boolean) {}

  /** For a read. */
  scopeOf({ tenant }: MessageContext = internalContext()): TenantScope {
    if (!this.isOn) return undefined;
    if (tenant === ALL_TENANTS) return tenant;
    if (tenant !== undefined && tenant !== null) return checkTenant(tenant);
    throw new TenantRequired(
      'This needs a tenant. Run it in runInContext({ tenant }, …), or with ALL_TENANTS to read across tenants.',
    );
  }

  /** For a write, and for all else that belongs to one tenant. */
  tenantOf(context?: MessageContext): string | undefined {
    const scope = this.scopeOf(context);
    if (scope !== ALL_TENANTS) return scope;
    throw new TenantRequired('This needs one tenant, not ALL_TENANTS. Name it in runInContext().');
  }
}
