import { Injectable } from '@nestjs/common';
import { currentContext, type MessageContext } from '../kernel/message-context.js';
import type { Providers } from '../kernel/discovery.js';
import { noteMistakes } from '../kernel/mistakes.js';
import { assertParentheses, NUMBER, optionMistakes, type Rules } from '../kernel/option-rules.js';
import { type BusName, matches, type Matching, matchingRules } from './matching.js';
import type { MessageKind } from './message-names.js';

/**
 * Decides whether the caller may send a message, or see a result. It throws to refuse. Returning
 * `false` is a mistake, and fails the call with a `TypeError`.
 */
export interface Guard<Message extends object = object> {
  /** Runs before validation, so the message's fields may be of any type. */
  check(message: Message, context: MessageContext): void | Promise<void>;
  /** Runs after a query, before its result reaches the caller. */
  checkResult?(query: Message, result: unknown, context: MessageContext): void | Promise<void>;
}

/** Options of `@BusGuard`. */
export interface BusGuardOptions extends Matching<MessageKind> {
  /** Among guards, lower runs first. Default: 0. */
  readonly order?: number;
}

/** The place of all guards among the middleware. */
export const GUARDS_ORDER = -300;

const GUARD = Symbol('rollbook.guard');
const RULES: Rules<BusGuardOptions> = { ...matchingRules('command', 'query'), order: NUMBER };

type Next = () => Promise<unknown>;

/** Puts a provider on a bus as a {@link Guard}. */
export function BusGuard(
  options: BusGuardOptions,
): (guardClass: new (...args: never[]) => Guard<never>) => void {
  assertParentheses('BusGuard', options);
  return (guardClass) => {
    const { name } = guardClass;
    noteMistakes(optionMistakes(`@BusGuard on ${name}`, options, RULES), guardClass);
    if (
      Object.hasOwn(guardClass.prototype as object, 'checkResult') &&
      ![options?.bus].flat().includes('query')
    ) {
      const mistake = `${name}.checkResult never runs, because it is only for queries. Add 'query' to "bus".`;
      noteMistakes([mistake], guardClass);
    }
    Injectable()(guardClass);
    Reflect.defineMetadata(GUARD, options, guardClass);
  };
}

/** The guards of a message's class, each as middleware. */
export function guardsFor(
  providers: Providers,
  bus: BusName,
  sample: object,
): { handle(message: object, next: Next): Promise<unknown> }[] {
  return providers
    .marked<BusGuardOptions, Guard>(GUARD)
    .filter(({ mark }) => matches(mark, bus, sample))
    .sort((a, b) => (a.mark.order ?? 0) - (b.mark.order ?? 0))
    .map(({ instance }) => ({
      handle: (message, next) =>
        bus === 'query' && instance.checkResult
          ? checkBoth(instance, message, next)
          : check(instance, message, next),
    }));
}

function check(guard: Guard, message: object, next: Next): Promise<unknown> {
  const verdict = guard.check(message, currentContext());
  if (verdict === undefined) return next();
  return Promise.resolve(verdict).then((settled) => {
    assertNotFalse(guard, settled);
    return next();
  });
}

async function checkBoth(guard: Guard, query: object, next: Next): Promise<unknown> {
  const result = await check(guard, query, next);
  assertNotFalse(guard, await guard.checkResult?.(query, result, currentContext()));
  return result;
}

/** Nest's own guards refuse by returning false. That habit must not let a message through. */
function assertNotFalse(guard: Guard, verdict: unknown): void {
  if (verdict === false) {
    throw new TypeError(`${guard.constructor.name} returned false. Throw a DomainError to refuse.`);
  }
}
