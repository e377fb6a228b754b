import { applyDecorators } from '@nestjs/common';
import { ArrayNotEmpty, ArrayUnique, IsIn, Matches } from 'class-validator';
import { ROLES } from '../platform/index.js';

export const USERNAME = { type: 'string', minLength: 1, maxLength: 254 } as const;
export const PASSWORD = { type: 'string', format: 'password', maxLength: 1024 } as const;
export const NEW_PASSWORD = { ...PASSWORD, minLength: 8 } as const;

export function IsUsername(): PropertyDecorator {
  const { maxLength } = USERNAME;
  return Matches(new RegExp(`^(?!\\s)[^\\p{Cc}\\p{Cs}]{1,${maxLength}}(?<!\\s)$`, 'u'), {
    message: `$property must be text of 1 to ${maxLength} characters, with no control character and no space at either end`,
  });
}

/** A password to set. One to check may be shorter: it is then just wrong. */
export function IsNewPassword(): PropertyDecorator {
  return IsPassword(NEW_PASSWORD.minLength);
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
