import type { Principal } from './principal.js';

/** How the platform asks Identity, which it cannot import, whose token this is. */
export abstract class AccountTokens {
  abstract principalOf(token: string): Promise<Principal | undefined>;
}
