import { Injectable } from '@nestjs/common';
import { rejection } from '../database/in-order.js';
import type { Marked, Providers } from '../kernel/discovery.js';
import { noteMistakes } from '../kernel/mistakes.js';
import { assertParentheses, NUMBER, optionMistakes, type Rules } from '../kernel/option-rules.js';
import { GUARDS_ORDER, guardsFor } from './guards.js';
import { type BusName, matches, type Matching, matchingRules } from './matching.js';

/** Code around the handling of a message. It calls `next` to go on, and returns the result. */
export interface Middleware<Message extends object = object> {
  handle(message: Message, next: () => Promise<unknown>): Promise<unknown>;
}

/** Options of `@BusMiddleware`. */
export interface BusMiddlewareOptions extends Matching {
  /** Lower runs first, further out. Default: 0. docs/toolkit/buses.md lists the built-in ones. */
  readonly order?: number;
}

interface EventHandler<Rest extends unknown[]> {
  handle(event: object, ...rest: Rest): unknown;
}

const MIDDLEWARE = Symbol('rollbook.middleware');
const RULES: Rules<BusMiddlewareOptions> = {
  ...matchingRules('command', 'query', 'event'),
  order: NUMBER,
};

/** Puts a provider on a bus as {@link Middleware}. */
export function BusMiddleware(
  options: BusMiddlewareOptions,
): (middlewareClass: new (...args: never[]) => Middleware<never>) => void {
  assertParentheses('BusMiddleware', options);
  return (middlewareClass) => {
    const subject = `@BusMiddleware on ${middlewareClass.name}`;
    noteMistakes(optionMistakes(subject, options, RULES), middlewareClass);
    Injectable()(middlewareClass);
    Reflect.defineMetadata(MIDDLEWARE, options, middlewareClass);
  };
}

/** Runs a message through the middleware of a bus. */
export class MiddlewareChain {
  private readonly byClass = new Map<unknown, Middleware[]>();

  constructor(
    private readonly bus: BusName,
    private readonly providers: Providers,
  ) {}

  run(message: object, handle: () => Promise<unknown>): Promise<unknown> {
    const chain = this.chainFor(message);
    const from = (index: number): Promise<unknown> => {
      const middleware = chain[index];
      try {
        // Unlike an async function, this makes no promise when it is given one.
        return Promise.resolve(
          middleware ? middleware.handle(message, () => from(index + 1)) : handle(),
        );
      } catch (error) {
        return rejection(error);
      }
    };
    return from(0);
  }

  /** An event handler whose calls go through the chain; the handler itself if the bus has no middleware. */
  around<Rest extends unknown[]>(handler: EventHandler<Rest>): EventHandler<Rest> {
    if (!this.marked().some(({ mark }) => [mark.bus].flat().includes(this.bus))) return handler;
    return {
      handle: (event, ...rest) =>
        this.run(event, () => Promise.resolve(handler.handle(event, ...rest))),
    };
  }

  private marked(): Marked<BusMiddlewareOptions, Middleware>[] {
    return this.providers.marked(MIDDLEWARE);
  }

  private chainFor(message: object): Middleware[] {
    let chain = this.byClass.get(message.constructor);
    if (!chain) {
      const guards = guardsFor(this.providers, this.bus, message);
      chain = [
        ...guards.map((instance) => ({ instance, mark: { order: GUARDS_ORDER } })),
        ...this.marked().filter(({ mark }) => matches(mark, this.bus, message)),
      ]
        .sort((a, b) => (a.mark.order ?? 0) - (b.mark.order ?? 0))
        .map(({ instance }) => instance);
      this.byClass.set(message.constructor, chain);
    }
    return chain;
  }
}
