export { SharedByTenants, TenantColumn } from '../consumers/rows/tenant-column.js';
export { ALL_TENANTS } from '../kernel/message-context.js';
export { TenantFrozen, TenantRequired } from '../kernel/tenancy.js';
export { TenantRepositories, type TenantRepository } from './tenant-repositories.js';
export type { TenantTransfer } from './export-format.js';
export type { AdoptedTenant } from './tenant-adoption.js';
export type { RemovedTenant } from './tenant-removal.js';
export type { TenantStatus, TenantWorkOptions } from './tenant-states.js';
export { type TenantReport, Tenants } from './tenants.js';
