import { fold } from '../event-sourcing/index.js';
import { AccountCreated, AccountErased } from './events.js';

/** The id of the account that has a user name. */
export const usernameHolder = fold({ tags: ['username'], initial: null as string | null })
  .on(AccountCreated, (_, { accountId }) => accountId)
  .on(AccountErased, () => null);

/** The ids of a student's accounts. */
export const accountsOf = fold({ tags: ['owner'], initial: [] as readonly string[] }).on(
  AccountCreated,
  (ids, { accountId }) => [...ids, accountId],
);
