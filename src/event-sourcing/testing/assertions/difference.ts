import { inspect } from 'node:util';
import { diffLines } from 'diff';

const IN_FULL = { depth: null, maxArrayLength: null, maxStringLength: null };

/** One field a line, sorted, so that two values differ in the lines of the fields that differ. */
export function show(value: unknown): string {
  return inspect(value, { ...IN_FULL, compact: false, sorted: true });
}

export function showAll(values: readonly unknown[]): string {
  return values.length === 0 ? '(none)' : values.map(show).join('\n');
}

export function difference(expected: readonly string[], actual: readonly string[]): string {
  const text = (items: readonly string[]): string => items.map((item) => `${item}\n`).join('');
  const lines = diffLines(text(expected), text(actual)).flatMap(({ added, removed, value }) => {
    const sign = added ? '+' : removed ? '-' : ' ';
    return value
      .trimEnd()
      .split('\n')
      .map((line) => `${sign} ${line}`);
  });
  return ['- expected', '+ actual', '', ...lines].join('\n');
}
