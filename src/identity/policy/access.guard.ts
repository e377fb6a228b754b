import { BusGuard, type Guard, type MessageContext, SYSTEM } from '../../event-sourcing/index.js';
import {
  ANONYMOUS,
  Forbidden,
  type Principal,
  Settings,
  Unauthenticated,
} from '../../platform/index.js';
import { Teaching } from '../../subscriptions/index.js';
import { POLICY } from './policy.js';
import type { Facts } from './rules.js';

/** Judges every command and query, whichever way it came in. */
@BusGuard({ bus: ['command', 'query'] })
export class AccessGuard implements Guard {
  private readonly facts: Facts;

  constructor(settings: Settings, teaching: Teaching) {
    this.facts = { settings, teaching };
  }

  check(message: object, { principal }: MessageContext): void | Promise<void> {
    if (principal === SYSTEM) return;
    if (!isPrincipal(principal)) {
      throw new Unauthenticated(
        `${message.constructor.name} has no caller. Send it inside runInContext({ principal }).`,
      );
    }
    if (principal.roles.includes('admin')) return;
    const verdict = POLICY.get(message.constructor)?.(principal, message, this.facts) ?? false;
    return typeof verdict === 'boolean'
      ? enforce(verdict, principal)
      : verdict.then((isAllowed) => enforce(isAllowed, principal));
  }
}

function enforce(isAllowed: boolean, principal: Principal): void {
  if (isAllowed) return;
  if (principal === ANONYMOUS) throw new Unauthenticated('This needs a token. Log in first.');
  throw new Forbidden('Your roles do not allow this.');
}

function isPrincipal(value: unknown): value is Principal {
  return Array.isArray((value as Partial<Principal> | undefined)?.roles);
}
