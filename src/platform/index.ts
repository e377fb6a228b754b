export {
  ApiPage,
  ApiProblems,
  PageParams,
  decodeCursor,
  pageOf,
  type Page,
} from '../event-sourcing/index.js';
export { AccountTokens } from './access/account-tokens.js';
export { AuthorisedOnBus, OpenTo } from './access/open-to.decorator.js';
export { Forbidden, RateLimited, Unauthenticated } from './access/errors.js';
export { ADMIN, ANONYMOUS, ROLES, type Principal, type Role } from './access/principal.js';
export { asTheSystem } from './access/system-actor.js';
export { Public } from './access/public.decorator.js';
export { WriteResponse } from './http/write-response.js';
export { Secrets } from './secrets/secrets.js';
export { loadSettings } from './settings/load-settings.js';
export { type OidcSettings, Settings } from './settings/settings.js';
export { databaseModule } from './database/database.module.js';
export type { FolderLock } from './database/folder-lock.js';
export { launcher } from './launch/launcher.js';
export { SERVE } from './launch/serve.js';
export { PlatformModule } from './platform.module.js';
export { VERSION } from './version.js';
export { contended } from './database/contended.js';
export { APPLICATION } from './database/own-store.js';
