/** The limits of each kind of field, as OpenAPI states them and as `rules.ts` enforces them. */
export const ID = { type: 'string', minLength: 1, maxLength: 128 } as const;
export const NAME = { type: 'string', minLength: 1, maxLength: 256 } as const;
export const TERM = { type: 'string', minLength: 1, maxLength: 128 } as const;
export const EMAIL = { type: 'string', format: 'email', maxLength: 254 } as const;
export const CAPACITY = { type: 'integer', minimum: 1, maximum: 2_147_483_647 } as const;
export const TIME = { type: 'string', format: 'date-time' } as const;
