import { ValidationPipe } from '@nestjs/common';
import { passesPlainRules } from '../../bus/plain-rules.js';
import { fieldErrorsOf } from '../../kernel/field-errors.js';
import { InvalidInput } from '../../kernel/refusals.js';

const MAX_FIELDS_NAMED = 50;

/** Checks a body or a query string against its class, and refuses fields that the class lacks. */
export class InputPipe extends ValidationPipe {
  constructor() {
    super({
      transform: true,
      whitelist: true,
      forbidNonWhitelisted: true,
      stopAtFirstError: true,
      exceptionFactory: (errors) =>
        new InvalidInput(fieldErrorsOf(errors.slice(0, MAX_FIELDS_NAMED))),
    });
  }

  protected override validate(
    ...[input, options]: Parameters<ValidationPipe['validate']>
  ): ReturnType<ValidationPipe['validate']> {
    return passesPlainRules(input, { onlyKnownFields: true }) ? [] : super.validate(input, options);
  }
}
