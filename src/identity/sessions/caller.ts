import { currentContext } from '../../event-sourcing/index.js';
import type { Principal } from '../../platform/index.js';
import { NoAccount } from '../errors.js';

/** The login that the running command came from. */
export function callersSession(): { accountId: string; sessionId: string } {
  const { accountId, sessionId } = currentContext().principal as Partial<Principal>;
  if (!accountId || !sessionId) throw new NoAccount();
  return { accountId, sessionId };
}
