import { BusGuard, type Guard, type MessageContext, SYSTEM } from '../../event-sourcing/index.js';
import { ANONYMOUS, Forbidden, type Principal, Unauthenticated } from '../../platform/index.js';
import { POLICY } from './policy.js';

/** Judges every command and query, whichever way it came in. */
@BusGuard({ bus: ['command', 'query'] })
export class AccessGuard implements Guard {
  check(message: object, { principal }: MessageContext): void {
    if (principal === SYSTEM) return;
    if (!isPrincipal(principal)) {
      throw new Unauthenticated(
        `${message.constructor.name} has no caller. Send it inside runInContext({ principal }).`,
      );
    }
    if (principal.roles.includes('admin')) return;
    if (POLICY.get(message.constructor)?.(principal, message)) return;
    if (principal === ANONYMOUS) throw new Unauthenticated('This needs a token. Log in first.');
    throw new Forbidden('Your roles do not allow this.');
  }
}

function isPrincipal(value: unknown): value is Principal {
  return Array.isArray((value as Partial<Principal> | undefined)?.roles);
}
