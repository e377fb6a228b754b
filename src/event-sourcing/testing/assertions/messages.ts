import type { MessageClass } from '../../bus/message-names.js';
import { encodeEvent } from '../../events/event-codec.js';
import { isEventClass } from '../../events/event-types.js';
import { Schedule } from '../../scheduling/schedule.js';
import { PlayFailed } from '../plays/play-failed.js';
import { difference, show, showAll } from './difference.js';
import { pairUp } from './pair-up.js';
import { type Fields, hasFields, narrow, same } from './values.js';

/** An instance, which must be equal; a class, for any of its instances; or what `like` returns. */
export type Expected = object;

class Likeness {
  constructor(
    readonly messageClass: MessageClass,
    readonly fields?: unknown,
  ) {}
}

/** Matches an event or a command of this class by some of its fields. */
export function like<Message extends object>(
  messageClass: MessageClass<Message>,
  fields: Fields<NoInfer<Message>>,
): Expected {
  return new Likeness(messageClass, fields);
}

function likenessOf(expected: Expected): Likeness | undefined {
  if (typeof expected === 'function') return new Likeness(expected as MessageClass);
  return expected instanceof Likeness ? expected : undefined;
}

function fits(actual: object, expected: Expected): boolean {
  const likeness = likenessOf(expected);
  if (likeness) {
    const { messageClass, fields } = likeness;
    return actual instanceof messageClass && (fields === undefined || hasFields(actual, fields));
  }
  if (actual.constructor !== expected.constructor) return false;
  if (actual instanceof Schedule && !fits(actual.command, (expected as Schedule).command))
    return false;
  if (!isEventClass(actual.constructor)) return same(actual, expected);
  return same(encodeEvent(actual).data, encodeEvent(expected).data);
}

function showExpected(expected: Expected): string {
  const likeness = likenessOf(expected);
  if (!likeness) return show(expected);
  return `${likeness.messageClass.name} ${likeness.fields === undefined ? '{ … }' : show(likeness.fields)}`;
}

/** Shows of `actual` only what its counterpart speaks of. */
function showBeside(actual: object, expected: Expected | undefined): string {
  if (expected && fits(actual, expected)) return showExpected(expected);
  const likeness = expected && likenessOf(expected);
  if (!likeness || !(actual instanceof likeness.messageClass)) return show(actual);
  return `${likeness.messageClass.name} ${show(narrow(actual, likeness.fields))}`;
}

export function exactly(
  what: string,
  actual: readonly object[],
  expected: readonly Expected[],
): void {
  const fitting = expected.every((one, index) => actual[index] && fits(actual[index], one));
  if (fitting && actual.length === expected.length) return;
  const shown = actual.map((one, index) =>
    showBeside(one, expected.find((candidate) => fits(one, candidate)) ?? expected[index]),
  );
  throw new PlayFailed(`The ${what} differ.\n${difference(expected.map(showExpected), shown)}`);
}

export function contains(events: readonly object[], expected: readonly Expected[]): void {
  const { missing, extra } = pairUp(events, atLeastOne(expected), fits);
  if (missing.length === 0) return;
  const shown = extra.map((event, index) => showBeside(event, missing[index]));
  throw new PlayFailed(`Events are missing.\n${difference(missing.map(showExpected), shown)}`);
}

export function only(events: readonly object[], expected: readonly Expected[]): void {
  if (events.length === 0) throw new PlayFailed('Expected at least one event, but there was none.');
  refuse(events.filter((event) => !expected.some((one) => fits(event, one))));
}

export function none(events: readonly object[], expected: readonly Expected[]): void {
  atLeastOne(expected);
  refuse(events.filter((event) => expected.some((one) => fits(event, one))));
}

export function count(events: readonly object[], expected: number, of?: Expected): void {
  const found = events.filter((event) => !of || fits(event, of)).length;
  if (found === expected) return;
  const kind = of ? ` like ${showExpected(of)}` : '';
  throw new PlayFailed(
    `Expected ${expected} event(s)${kind}, but found ${found} among:\n${showAll(events)}`,
  );
}

function refuse(events: readonly object[]): void {
  if (events.length > 0)
    throw new PlayFailed(`These events were not expected:\n${showAll(events)}`);
}

function atLeastOne(expected: readonly Expected[]): readonly Expected[] {
  if (expected.length > 0) return expected;
  throw new PlayFailed(
    'This assertion names no event, so it cannot fail. For no events at all, use thenEvents().',
  );
}
