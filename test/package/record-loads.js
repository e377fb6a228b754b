// A module hook that prints the address of every ES module as it loads.
import { writeSync } from 'node:fs';

export function load(url, context, nextLoad) {
  writeSync(1, `${url}\n`);
  return nextLoad(url, context);
}
