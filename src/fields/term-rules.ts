import { isISO8601 } from 'class-validator';
import { IANAZone } from 'luxon';
import { blankFault, isTime, rule, textFault } from './rules.js';
import { CREDITS, ID, REASON } from './schemas.js';

/** Whether a text is a day with no time, such as `2030-01-31`. */
export function isBareDate(value: unknown): boolean {
  return (
    typeof value === 'string' &&
    /^[1-8]\d{3}-\d\d-\d\d$/.test(value) &&
    isISO8601(value, { strict: true })
  );
}

/** For a term's fields, where the term's zone gives a bare date its meaning. */
export function IsTimeOrDate(): PropertyDecorator {
  return rule('isTimeOrDate', (value) =>
    isTime(value) || isBareDate(value)
      ? undefined
      : 'must be a date like 2030-01-31, or a time with its offset like 2030-01-31T09:30:00Z',
  );
}

/** A name from the IANA database. Later Node versions also take a bare offset, which is none. */
export function IsTimeZone(): PropertyDecorator {
  return rule('isTimeZone', (value) =>
    typeof value === 'string' &&
    /^[A-Za-z][\w/+-]{0,63}$/.test(value) &&
    IANAZone.isValidZone(value)
      ? undefined
      : 'must be the name of a time zone, like America/New_York',
  );
}

/** Credits go in hundredths, so that sums of them are exact. */
export function IsCredits(): PropertyDecorator {
  const { minimum, maximum } = CREDITS;
  return rule('isCredits', (value) =>
    typeof value === 'number' &&
    value >= minimum &&
    value <= maximum &&
    Math.round(value * 100) / 100 === value
      ? undefined
      : `must be a number from ${minimum} to ${maximum}, with at most two decimals`,
  );
}

/** Why a hold was placed, or a rule waived. */
export function IsReason(): PropertyDecorator {
  return rule('isReason', (value) => textFault(value, 1, REASON.maxLength) ?? blankFault(value));
}

/** A list of ids, each of them once. */
export function IsIdList(most: number): PropertyDecorator {
  return rule('isIdList', (value) => {
    if (!Array.isArray(value) || value.length > most) return `must be a list of up to ${most} ids`;
    const fault = value.map((id) => textFault(id, 1, ID.maxLength)).find(Boolean);
    if (fault) return `must hold only ids, each of which ${fault}`;
    return new Set(value).size < value.length ? 'must name each id once' : undefined;
  });
}
