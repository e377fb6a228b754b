import { once } from 'node:events';
import Table from 'cli-table3';
import type { CliCall } from './cli-command.js';

const EDGES =
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid';
const NO_BORDERS = {
  ...Object.fromEntries(EDGES.split(' ').map((edge) => [edge, ''])),
  middle: '  ',
};

/** Stored text with its control characters escaped, so that it cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Prints rows under their headings, unless the caller asked for JSON. */
export function printTable(
  call: CliCall,
  head: string[],
  rows: readonly (string | number | null)[][],
): void {
  if (call.json) return;
  const style = { head: [], border: [], 'padding-left': 0, 'padding-right': 0 };
  const table = new Table({ head, chars: NO_BORDERS, style });
  table.push(...rows.map((row) => row.map((cell) => printable(String(cell ?? '')))));
  call.say(table.toString().replace(/ +$/gm, ''));
}

/** Waits for a slow reader, so that endless output fills no memory. */
export async function drained({ json, stdout, stderr, signal }: CliCall): Promise<void> {
  const stream = json ? stderr : stdout;
  // An abort or a broken pipe ends the command through its signal.
  if (stream.writableNeedDrain) await once(stream, 'drain', { signal }).catch(() => undefined);
}

export function eventCount(count: number): string {
  return count === 1 ? '1 event' : `${count} events`;
}
