export { CreateAccount } from './create-account/create-account.command.js';
export { GetAccount } from './directory/get-account.query.js';
export { ListAccounts } from './directory/list-accounts.query.js';
export { DisableAccount } from './disable-account/disable-account.command.js';
export { IdentityModule } from './identity.module.js';
