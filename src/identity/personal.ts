/** Whose personal data an account's events and rows hold. */
export const THE_ACCOUNT = { account: 'accountId' } as const;

export const ERASED_USERNAME = 'erased';
