import { validate } from 'class-validator';
import { fieldErrorsOf } from '../kernel/field-errors.js';
import { InvalidInput } from '../kernel/refusals.js';
import { BusMiddleware, type Middleware } from './middleware.js';
import { passesPlainRules } from './plain-rules.js';

// A message with no rule at all is fine.
const OPTIONS = { forbidUnknownValues: false, validationError: { target: false, value: false } };

/** Checks the class-validator rules of every command and query, whoever sent it. */
@BusMiddleware({ bus: ['command', 'query'], order: -200 })
export class ValidationMiddleware implements Middleware {
  handle(message: object, next: () => Promise<unknown>): Promise<unknown> {
    return passesPlainRules(message) ? next() : this.validate(message, next);
  }

  private async validate(message: object, next: () => Promise<unknown>): Promise<unknown> {
    const errors = await validate(message, OPTIONS);
    if (errors.length > 0) throw new InvalidInput(fieldErrorsOf(errors));
    return next();
  }
}
