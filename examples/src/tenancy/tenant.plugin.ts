import { type Enrichment, type StoreHooks, StorePlugin } from 'rollbook-toolkit';
import { currentTenant } from './tenant.js';

/** Tags every event with its tenant, so no event class names one. A write with none is refused. */
@StorePlugin({ tags: ['tenant'] })
export class TenantPlugin implements StoreHooks {
  enrich(): Enrichment {
    return { tags: [`tenant:${currentTenant()}`] };
  }
}
