import { ImportedRows } from './imported-rows.js';
import { TenancyCheck } from './tenancy-check.js';
import { TenantAdoption } from './tenant-adoption.js';
import { TenantExport } from './tenant-export.js';
import { TenantImport } from './tenant-import.js';
import { TenantLog } from './tenant-log.js';
import { TenantRemoval } from './tenant-removal.js';
import { TenantRepositories } from './tenant-repositories.js';
import { TenantStates } from './tenant-states.js';
import { TenantTables } from './tenant-tables.js';
import { TenantWork } from './tenant-work.js';
import { Tenants } from './tenants.js';

export const TENANCY_PROVIDERS = [
  TenancyCheck,
  TenantRepositories,
  TenantStates,
  TenantLog,
  TenantTables,
  TenantWork,
  TenantExport,
  ImportedRows,
  TenantImport,
  TenantRemoval,
  TenantAdoption,
  Tenants,
];
