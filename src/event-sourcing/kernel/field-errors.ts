import type { ValidationError } from 'class-validator';
import type { FieldError } from './refusals.js';

/** Flattens the errors of class-validator. They name fields and rules, never values. */
export function fieldErrorsOf(errors: readonly ValidationError[], parent = ''): FieldError[] {
  return errors.flatMap(({ property, constraints = {}, children = [] }) => {
    const field = parent ? `${parent}.${property}` : property;
    return [
      ...Object.values(constraints).map((message) => ({ field, message })),
      ...fieldErrorsOf(children, field),
    ];
  });
}
