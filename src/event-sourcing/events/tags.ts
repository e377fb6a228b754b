import { invalid } from '../kernel/refusals.js';
import { LIMITS } from './limits.js';
import { checkStorable } from './storable-text.js';

/** What may follow the colon of a tag: text, a number, or an object with its own `toString`. */
export type TagValue = string | number | bigint | boolean | { toString(): string };

export function checkTagName(name: string): void {
  if (typeof name !== 'string' || !/^[A-Za-z][\w.-]*$/.test(name)) {
    throw new Error(
      `The tag name "${name}" must start with a letter and hold only letters, digits, ".", "-" and "_".`,
    );
  }
}

export function checkTag(tag: string): string {
  if (typeof tag !== 'string' || tag.length === 0 || tag.length > LIMITS.tagLength) {
    throw invalid('tag', `must be text of 1 to ${LIMITS.tagLength} characters`);
  }
  return checkStorable(tag, 'tag');
}

export function tagOf(name: string, value: unknown): string {
  return checkTag(`${name}:${typeof value === 'string' ? value : textOf(name, value)}`);
}

function textOf(name: string, value: unknown): string {
  // A date's own text depends on the time zone of the process.
  if (Object.prototype.toString.call(value) === '[object Date]')
    return (value as Date).toISOString();
  const text = value === null || value === undefined ? undefined : (value as TagValue).toString();
  // A Set, a Map or a promise has the same text whatever it holds.
  const isNameless = text === undefined || /^\[object [\w ]+\]$/.test(text);
  if (isNameless || Array.isArray(value) || typeof value === 'function') {
    throw new TypeError(
      `The tag "${name}" needs text, a number or an object with its own toString().`,
    );
  }
  return text;
}
