import type { ScenarioAction } from 'rollbook-toolkit/testing';
import { inTenant } from '../src/tenancy/tenant.js';

/** A step that sends commands for a tenant, one after another. */
export function at(tenant: string, ...commands: object[]): ScenarioAction {
  return (scenario) =>
    inTenant(tenant, async () => {
      for (const command of commands) await scenario.execute(command);
    });
}
