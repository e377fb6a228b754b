import { PlayFailed } from '../plays/play-failed.js';
import type { PlayOutcome } from '../plays/script.js';
import { show, showAll } from './difference.js';

/** An error's class, a part of its message or its whole `code`, or a pattern for its message. */
export type ExpectedError = (abstract new (...args: never[]) => Error) | string | RegExp;

export function describeError(error: unknown): string {
  const { name, message } = Object(error) as Partial<Error>;
  return message === undefined ? show(error) : `${name}: ${message}`;
}

function fits(error: unknown, expected: ExpectedError): boolean {
  if (typeof expected === 'function') return error instanceof expected;
  const { code, message = String(error) } = Object(error) as { code?: unknown; message?: string };
  if (typeof expected !== 'string') return message.search(expected) >= 0;
  return code === expected || message.includes(expected);
}

export function assertError(
  { errors, events }: PlayOutcome,
  expected: readonly ExpectedError[],
): void {
  const wanted = expected
    .map((one) => (typeof one === 'function' ? one.name : show(one)))
    .join(', ');
  if (errors.length === 0) {
    throw new PlayFailed(
      `Expected ${wanted}, but nothing was thrown. The events were:\n${showAll(events)}`,
    );
  }
  for (const error of errors) {
    if (expected.every((one) => fits(error, one))) continue;
    throw new PlayFailed(`Expected ${wanted}, but got ${describeError(error)}`, { cause: error });
  }
}
