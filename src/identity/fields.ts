import { applyDecorators } from '@nestjs/common';
import { ArrayNotEmpty, ArrayUnique, IsIn, Matches, ValidateIf } from 'class-validator';
import { ROLES } from '../platform/index.js';

export const USERNAME = { type: 'string', minLength: 1, maxLength: 254 } as const;
export const PASSWORD = { type: 'string', format: 'password', maxLength: 1024 } as const;
export const NEW_PASSWORD = { ...PASSWORD, minLength: 8 } as const;
/** OpenID Connect allows a subject 255 characters. */
export const SUBJECT = {
  type: 'string',
  minLength: 1,
  maxLength: 255,
  description: "The `sub` claim of the provider's user.",
} as const;

/** Spaces at the ends come from pasting, and would make a link that nobody can use. */
export function IsSubject(): PropertyDecorator {
  return IsTrimmedLine(SUBJECT.maxLength);
}

export function IsUsername(): PropertyDecorator {
  return IsTrimmedLine(USERNAME.maxLength);
}

function IsTrimmedLine(maxLength: number): PropertyDecorator {
  return Matches(new RegExp(`^(?!\\s)[^\\p{Cc}\\p{Cs}]{1,${maxLength}}(?<!\\s)$`, 'u'), {
    message: `$property must be text of 1 to ${maxLength} characters, with no control character and no space at either end`,
  });
}

/** A password to set. One to check may be shorter: it is then just wrong. */
export function IsNewPassword(): PropertyDecorator {
  return IsPassword(NEW_PASSWORD.minLength);
}

/** A new account's password may be left out if it has a subject to log in by. */
export function NeededWithoutSubject(): PropertyDecorator {
  return ValidateIf(
    ({ subject }: { subject?: string }, value) => value !== undefined || subject === undefined,
  );
}

export function IsPassword(minLength = 1): PropertyDecorator {
  return Matches(new RegExp(`^\\P{Cs}{${minLength},${PASSWORD.maxLength}}$`, 'u'), {
    message: `$property must be text of ${minLength} to ${PASSWORD.maxLength} characters`,
  });
}

export function IsRoles(): PropertyDecorator {
  const message = `$property must list one or more of ${ROLES.join(', ')}, each once`;
  return applyDecorators(
    ArrayNotEmpty({ message }),
    IsIn(ROLES, { each: true, message }),
    ArrayUnique({ message }),
  );
}
