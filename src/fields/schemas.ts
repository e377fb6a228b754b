/** The limits of each kind of field, as OpenAPI states them and as `rules.ts` enforces them. */
export const ID = { type: 'string', minLength: 1, maxLength: 128 } as const;
export const NAME = { type: 'string', minLength: 1, maxLength: 256 } as const;
export const TERM = { type: 'string', minLength: 1, maxLength: 128 } as const;
export const EMAIL = { type: 'string', format: 'email', maxLength: 254 } as const;
export const CAPACITY = { type: 'integer', minimum: 1, maximum: 2_147_483_647 } as const;
export const TIME = { type: 'string', format: 'date-time' } as const;
export const TIME_OR_DATE = { type: 'string', nullable: true } as const;
export const CREDITS = { type: 'number', minimum: 0, maximum: 10_000 } as const;
export const REASON = { type: 'string', minLength: 1, maxLength: 1000 } as const;
export const ETAG = { type: 'string', description: 'The `ETag`, for `If-Match`.' } as const;
