import { getMetadataStorage, validateSync } from 'class-validator';
import { fieldErrorsOf } from '../kernel/field-errors.js';
import { InvalidInput } from '../kernel/refusals.js';
import type { EventClass } from './event-record.js';

const OPTIONS = { validationError: { target: false, value: false } };
const ruled = new Map<EventClass, boolean>();

/** Checks an event's class-validator rules. A class with none costs one look-up. */
export function checkEventRules(event: object, eventClass: EventClass): void {
  let hasRules = ruled.get(eventClass);
  if (hasRules === undefined) {
    const rules = getMetadataStorage().getTargetValidationMetadatas(eventClass, '', false, false);
    ruled.set(eventClass, (hasRules = rules.length > 0));
  }
  if (!hasRules) return;
  const errors = validateSync(event, OPTIONS);
  if (errors.length > 0) throw new InvalidInput(fieldErrorsOf(errors));
}
