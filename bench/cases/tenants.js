import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { createDatabaseOn } from '../../test/support/local-server.js';
import { openDepot } from '../harness/depot.js';
import { summarise } from '../harness/statistics.js';

const CLIENTS = 64;
const TENANTS = 1_000;
const SHELVES = 2_000;
const MOVED_EVENTS = { small: 10_000, large: 100_000 };
const MOVE = fileURLToPath(new URL('../harness/move-tenant.js', import.meta.url));

/** Both sides send the same commands. With tenants, each shelf belongs to one of them. */
async function openSide(url, schema, tenancy) {
  const depot = await openDepot(url, { schema, tenancy });
  let sent = 0;
  return {
    rounds: [],
    async run(seconds) {
      const [before, started] = [sent, performance.now()];
      const client = async () => {
        while (performance.now() - started < seconds * 1000) {
          const n = sent++;
          await depot.storeCrate(
            tenancy ? `tenant-${n % TENANTS}` : undefined,
            `s${n % SHELVES}`,
            `c${n}`,
          );
        }
      };
      await Promise.all(Array.from({ length: CLIENTS }, client));
      const perSecond = (1000 * (sent - before)) / (performance.now() - started);
      assert.equal(await depot.crates(), sent);
      return { perSecond };
    },
    close: depot.close,
  };
}

export const manyTenants = {
  name: 'tenants',
  title: '64 clients over 1,000 tenants, against the same commands with no tenancy',
  ratios: { tenantsVsNone: ['perSecond', 'tenants', 'none'] },
  async run({ settings, stores }) {
    const { url, drop } = await createDatabaseOn(stores.serverUrl);
    const sides = [];
    try {
      sides.push(await openSide(url, 'none', false));
      sides.push(await openSide(url, 'tenants', true));
      for (const side of sides) await side.run(settings.warmUp);
      for (let round = 0; round < settings.rounds; round++) {
        for (const side of round % 2 ? sides.toReversed() : sides)
          side.rounds.push(await side.run(settings.seconds));
      }
      return { none: summarise(sides[0].rounds), tenants: summarise(sides[1].rounds) };
    } finally {
      for (const side of sides) await side.close();
      await drop();
    }
  },
};

export const tenantMove = {
  name: 'tenant-move',
  title: 'Moving a tenant of 100,000 events, against one of 10,000',
  ratios: {
    largeTenantExportMemory: ['exportPeakMb', 'large', 'small'],
    largeTenantImportMemory: ['importPeakMb', 'large', 'small'],
  },
  async run({ stores }) {
    const { url, drop } = await createDatabaseOn(stores.serverUrl);
    const folder = await mkdtemp(join(tmpdir(), 'rollbook-bench-'));
    const withDepot = async (schema, work) => {
      const depot = await openDepot(url, { schema, tenancy: true });
      return work(depot).finally(depot.close);
    };
    const half = async (name, schema, tenant) => {
      const args = [MOVE, name, url, schema, tenant, join(folder, tenant)];
      const { seconds, peakMb } = JSON.parse(
        (await promisify(execFile)(process.execPath, args)).stdout,
      );
      return { [`${name}Seconds`]: seconds, [`${name}PeakMb`]: peakMb };
    };
    try {
      const sides = {};
      for (const [tenant, events] of Object.entries(MOVED_EVENTS)) {
        await withDepot('source', async (depot) => {
          for (let from = 0; from < events; from += 1_000) {
            await depot.append(
              tenant,
              Array.from({ length: 1_000 }, (_, n) => [`s${(from + n) % SHELVES}`, `c${from + n}`]),
            );
          }
        });
        sides[tenant] = summarise([
          {
            ...(await half('export', 'source', tenant)),
            ...(await half('import', tenant, tenant)),
          },
        ]);
        assert.equal(await withDepot(tenant, (depot) => depot.crates()), events);
      }
      return sides;
    } finally {
      await rm(folder, { recursive: true });
      await drop();
    }
  },
};
