// Loaded into a process with --import. It writes a line to descriptor 3 now and then, and at exit.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

function report() {
  const rssMb = Math.round(process.memoryUsage.rss() / 2 ** 20);
  const peakMb = Math.round(process.resourceUsage().maxRSS / 2 ** 10);
  writeSync(3, `${JSON.stringify({ rssMb, peakMb })}\n`);
}

if (isMainThread) {
  setInterval(report, 250).unref();
  process.on('exit', report);
}
