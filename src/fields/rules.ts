import {
  isEmail,
  isISO8601,
  ValidateBy,
  ValidateIf,
  type ValidationOptions,
} from 'class-validator';
import { CAPACITY, EMAIL, ID, NAME, TERM } from './schemas.js';

/** PostgreSQL can store neither U+0000 nor half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

export function textFault(value: unknown, min: number, max: number): string | undefined {
  // A character is a code point, which takes one or two UTF-16 units.
  const fits =
    typeof value === 'string' &&
    value.length >= min &&
    (value.length <= max || (value.length <= 2 * max && [...value].length <= max));
  if (!fits) return `must be text of ${min} to ${max} characters`;
  return UNSTORABLE.test(value) ? 'must not hold U+0000 or a lone surrogate' : undefined;
}

export function blankFault(value: unknown): string | undefined {
  return typeof value === 'string' && value.trim() === '' ? 'must not be blank' : undefined;
}

export function rule(
  name: string,
  faultOf: (value: unknown) => string | undefined,
  options?: ValidationOptions,
): PropertyDecorator {
  return ValidateBy(
    {
      name,
      validator: {
        validate: (value) => faultOf(value) === undefined,
        defaultMessage: (args) => `$property ${faultOf(args?.value)}`,
      },
    },
    options,
  );
}

export function IsId(options?: ValidationOptions): PropertyDecorator {
  return rule('isId', (value) => textFault(value, 1, ID.maxLength), options);
}

export function IsName(): PropertyDecorator {
  return rule('isName', (value) => textFault(value, 1, NAME.maxLength) ?? blankFault(value));
}

export function IsTerm(): PropertyDecorator {
  return rule('isTerm', (value) => textFault(value, 1, TERM.maxLength) ?? blankFault(value));
}

export function IsSearchText(): PropertyDecorator {
  return rule('isSearchText', (value) => textFault(value, 0, NAME.maxLength));
}

export function IsEmailAddress(): PropertyDecorator {
  return rule('isEmailAddress', (value) =>
    // `isEmail` throws on a lone surrogate, and allows line breaks in a quoted local part.
    !textFault(value, 1, EMAIL.maxLength) && !/\p{Cc}/u.test(value as string) && isEmail(value)
      ? undefined
      : 'must be an e-mail address',
  );
}

export function IsCapacity(): PropertyDecorator {
  const { minimum, maximum } = CAPACITY;
  return rule('isCapacity', (value) =>
    typeof value === 'number' && Number.isInteger(value) && value >= minimum && value <= maximum
      ? undefined
      : `must be a whole number from ${minimum} to ${maximum}`,
  );
}

const TIME_WITH_OFFSET = /^[1-8]\d{3}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d{1,9})?)?(Z|[+-]\d\d:\d\d)$/;

export function isTime(value: unknown): boolean {
  return (
    typeof value === 'string' &&
    TIME_WITH_OFFSET.test(value) &&
    isISO8601(value, { strict: true }) &&
    !Number.isNaN(Date.parse(value))
  );
}

/** A time without an offset would mean another instant on each machine. */
export function IsTime(): PropertyDecorator {
  return rule('isTime', (value) =>
    isTime(value) ? undefined : 'must be a time with its offset, like 2030-01-31T09:30:00Z',
  );
}

/** The field may be left out. Unlike with `@IsOptional()`, it may not be null. */
export function Omittable(): PropertyDecorator {
  return ValidateIf((_object, value) => value !== undefined);
}
