// One half of a move, in a process of its own. It prints the time that it took and its peak memory.
import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { openDepot } from './depot.js';

const [half, url, schema, tenant, file] = process.argv.slice(2);
const { tenants, close } = await openDepot(url, { schema, tenancy: true, runConsumers: false });
const started = performance.now();
if (half === 'export') {
  await tenants.freeze(tenant);
  await pipeline(tenants.export(tenant), createWriteStream(file));
} else {
  await tenants.import(createReadStream(file));
}
const seconds = (performance.now() - started) / 1000;
await close();
console.log(JSON.stringify({ seconds, peakMb: Math.round(process.resourceUsage().maxRSS / 1024) }));
