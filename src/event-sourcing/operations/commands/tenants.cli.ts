import { Consumers } from '../../consumers/consumers.js';
import { Rebuilds } from '../../consumers/rebuilds/rebuilds.js';
import { readTenantExport, type TenantTransfer } from '../../tenancy/export-format.js';
import type { AdoptedTenant } from '../../tenancy/tenant-adoption.js';
import type { RemovedTenant } from '../../tenancy/tenant-removal.js';
import type { TenantWorkOptions } from '../../tenancy/tenant-states.js';
import { type TenantReport, Tenants } from '../../tenancy/tenants.js';
import { type CliCall, CliCommand, type CliProgress } from '../cli/cli-command.js';
import { eventCount, printable, printTable } from '../cli/print.js';
import type { Page } from '../http/paging.js';
import { withExport, writeExport } from './export-files.js';

function named(tenant: string): string {
  return printable(JSON.stringify(tenant));
}

async function withProgress<T>(
  call: CliCall,
  label: string,
  work: (options: TenantWorkOptions) => Promise<T>,
): Promise<T> {
  let bar: CliProgress | undefined;
  const onProgress = (events: number, total: number): void =>
    (bar ??= call.progress(label, total)).update(events);
  return work({ onProgress, signal: call.signal }).finally(() => bar?.stop());
}

@CliCommand({ name: 'tenants list', description: 'List the tenants, with their numbers of events' })
export class ListTenantsCli {
  constructor(private readonly tenants: Tenants) {}

  async run(call: CliCall): Promise<Page<TenantReport>> {
    const items = await this.tenants.list();
    printTable(
      call,
      ['TENANT', 'STATUS', 'EVENTS'],
      items.map(({ tenant, status, events }) => [tenant, status, events]),
    );
    return { items, next: null };
  }
}

@CliCommand({
  name: 'tenants freeze',
  description: "Refuse a tenant's writes from outside, before a move",
  arguments: ['<tenant>'],
})
export class FreezeTenantCli {
  constructor(private readonly tenants: Tenants) {}

  async run(call: CliCall): Promise<TenantReport> {
    const report = await this.tenants.freeze(call.args[0] as string);
    call.say(`The tenant ${named(report.tenant)} is ${report.status}.`);
    return report;
  }
}

@CliCommand({
  name: 'tenants unfreeze',
  description: 'Make a frozen or exported tenant active again',
  arguments: ['<tenant>'],
})
export class UnfreezeTenantCli {
  constructor(private readonly tenants: Tenants) {}

  async run(call: CliCall): Promise<TenantReport> {
    const { tenant, status } = await this.tenants.get(call.args[0] as string);
    if (status === 'exported') {
      await call.confirm(
        `If another store has imported ${named(tenant)}, its pending work will run in both. Unfreeze it?`,
      );
    }
    const report = await this.tenants.unfreeze(tenant, { signal: call.signal });
    call.say(`The tenant ${named(tenant)} is ${report.status}.`);
    return report;
  }
}

@CliCommand({
  name: 'tenants export',
  description: "Write a tenant's events and secrets as JSON Lines, to a file or standard output",
  arguments: ['<tenant>', '[file]'],
})
export class ExportTenantCli {
  constructor(private readonly tenants: Tenants) {}

  async run(call: CliCall): Promise<TenantTransfer> {
    const [name, file = '-'] = call.args;
    const { tenants } = this;
    const { tenant, status } = await tenants.get(name as string);
    let summary = { tenant, events: 0, rows: 0 };
    async function* text(options: TenantWorkOptions): AsyncIterable<string> {
      summary = yield* tenants.export(tenant, options);
    }
    await withProgress(call, 'Exporting', (options) => writeExport(call, file, text(options)));
    call.stderr.write(
      `Exported ${eventCount(summary.events)}. The export holds secrets: guard it.\n`,
    );
    if (status === 'active') {
      call.stderr.write(
        'The tenant is not frozen, so this is only a copy. To move it, run "tenants freeze" and export again.\n',
      );
    }
    return summary;
  }
}

@CliCommand({
  name: 'tenants import',
  description: 'Add the tenant of an export, or finish an import that was interrupted',
  arguments: ['<file>'],
})
export class ImportTenantCli {
  constructor(
    private readonly tenants: Tenants,
    private readonly consumers: Consumers,
    private readonly rebuilds: Rebuilds,
  ) {}

  async run(call: CliCall): Promise<TenantTransfer> {
    const file = call.args[0] as string;
    const summary = await withExport(call, file, async (source, found) => {
      // Pages commit before the checksum is reached. A pipe can be read only once.
      if (found.isFile()) await this.check(call, file);
      return withProgress(call, 'Importing', (options) => this.tenants.import(source, options));
    });
    call.say(
      `Imported ${eventCount(summary.events)} of ${named(summary.tenant)}, which is active.`,
    );
    await this.consumers.catchUp(this.rebuilds.projectors, call.signal);
    return summary;
  }

  private check(call: CliCall, file: string): Promise<void> {
    return withExport(call, file, async (source) => {
      const lines = readTenantExport(source)[Symbol.asyncIterator]();
      while (!call.signal.aborted && !(await lines.next()).done);
      call.signal.throwIfAborted();
    });
  }
}

@CliCommand({
  name: 'tenants remove',
  description: 'Delete all that a tenant has, its events too, for good',
  arguments: ['<tenant>'],
})
export class RemoveTenantCli {
  constructor(private readonly tenants: Tenants) {}

  async run(call: CliCall): Promise<RemovedTenant> {
    const { tenant, status, events } = await this.tenants.get(call.args[0] as string);
    await call.confirm(
      `Delete the tenant ${named(tenant)} (${status}) and its ${eventCount(events)} for good?`,
    );
    const removed = await withProgress(call, 'Removing', (options) =>
      this.tenants.remove(tenant, options),
    );
    call.say(`Removed ${named(tenant)} and its ${eventCount(removed.events)}.`);
    return removed;
  }
}

@CliCommand({ name: 'tenants removals', description: 'List who removed which tenant, and when' })
export class TenantRemovalsCli {
  constructor(private readonly tenants: Tenants) {}

  async run(call: CliCall): Promise<Page<RemovedTenant>> {
    const items = await this.tenants.removals();
    const rows = items.map((one) => [
      one.removedAt.toISOString(),
      one.tenant,
      one.events,
      one.actor,
    ]);
    printTable(call, ['REMOVED', 'TENANT', 'EVENTS', 'BY'], rows);
    return { items, next: null };
  }
}

@CliCommand({
  name: 'tenants adopt',
  description: 'Give all of a store that has no tenants to one tenant',
  arguments: ['<tenant>'],
  // Start-up refuses such a store.
  dormant: true,
})
export class AdoptStoreCli {
  constructor(private readonly tenants: Tenants) {}

  async run(call: CliCall): Promise<AdoptedTenant> {
    const adopted = await this.tenants.adopt(call.args[0] as string);
    call.say(
      `The store, with its ${eventCount(adopted.events)}, now belongs to ${named(adopted.tenant)}.`,
    );
    if (adopted.projectors.length > 0) {
      call.say(
        `Run "consumers boot" to fill the read models again: ${adopted.projectors.join(', ')}.`,
      );
    }
    return adopted;
  }
}
