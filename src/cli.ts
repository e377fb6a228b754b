#!/usr/bin/env node
import { main } from './main.js';

const exitCode = await main(process.argv.slice(2));

// A start that failed half-way can leave connections open, so exit, once the pipes have all output.
for (const stream of [process.stdout, process.stderr]) {
  await new Promise((flushed) => stream.write('', flushed));
}
process.exit(exitCode);
