import { fold } from '../event-sourcing/index.js';
import { AccountCreated } from './events.js';

/** The id of the account that has a user name. */
export const usernameHolder = fold({ tags: ['username'], initial: null as string | null }).on(
  AccountCreated,
  (_, { accountId }) => accountId,
);
