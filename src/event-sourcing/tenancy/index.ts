export { SharedByTenants, TenantColumn } from '../consumers/rows/tenant-column.js';
export { ALL_TENANTS } from '../kernel/message-context.js';
export { TenantRequired } from '../kernel/tenancy.js';
export { TenantRepositories, type TenantRepository } from './tenant-repositories.js';
