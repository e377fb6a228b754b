import { isDeepStrictEqual } from 'node:util';
import { toJson } from '../../events/json-codec.js';
import { PlayFailed } from '../plays/play-failed.js';
import type { RowChanges } from '../plays/script.js';
import { difference, show } from './difference.js';
import { pairUp } from './pair-up.js';

/** A value of which only the fields that matter are given, at any depth. */
export type Fields<Value> = Value extends readonly (infer Item)[]
  ? readonly Fields<Item>[]
  : Value extends object
    ? Value | { readonly [Name in keyof Value]?: Fields<Value[Name]> }
    : Value;

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** True for a literal of any realm, as test runners make them. */
function isLiteral(value: unknown): value is Record<string, unknown> {
  return isObject(value) && Reflect.getPrototypeOf(Reflect.getPrototypeOf(value) ?? value) === null;
}

/** `actual`, cut down to the fields that the literals in `expected` name. */
export function narrow(actual: unknown, expected: unknown): unknown {
  if (Array.isArray(actual)) {
    return Array.isArray(expected)
      ? actual.map((item, index) => narrow(item, expected[index]))
      : actual;
  }
  if (!isObject(actual) || !isLiteral(expected)) return actual;
  const names = Object.keys(expected);
  // An empty literal would otherwise match anything.
  if (names.length === 0) return actual;
  return Object.fromEntries(names.map((name) => [name, narrow(actual[name], expected[name])]));
}

/** Two values are the same when they would be stored the same. */
export function same(one: unknown, other: unknown): boolean {
  try {
    return isDeepStrictEqual(toJson(one, 'value'), toJson(other, 'value'));
  } catch {
    return isDeepStrictEqual(one, other);
  }
}

export function hasFields(actual: unknown, expected: unknown): boolean {
  return same(narrow(actual, expected), expected);
}

export function assertFields(what: string, actual: unknown, expected: unknown): void {
  if (hasFields(actual, expected)) return;
  const lines = difference([show(expected)], [show(narrow(actual, expected))]);
  throw new PlayFailed(`The ${what} differs.\n${lines}`);
}

export function assertRows(actual: RowChanges | undefined, expected: RowChanges): void {
  if (!actual) throw new PlayFailed('This play has no read models. Use a Scenario for thenRows().');
  for (const change of ['written', 'removed'] as const) {
    const { missing, extra } = pairUp(actual[change], expected[change], hasFields);
    if (missing.length + extra.length === 0) continue;
    const shown = extra.map((row, index) => show(narrow(row, missing[index])));
    throw new PlayFailed(`The ${change} rows differ.\n${difference(missing.map(show), shown)}`);
  }
}
