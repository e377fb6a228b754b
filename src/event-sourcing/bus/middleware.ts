import { Injectable } from '@nestjs/common';
import { Providers } from '../discovery/providers.js';
import { type MessageClass, nameOf } from './message-names.js';

/** One of Nest's buses. */
export type BusName = 'command' | 'query';

/** Code around the handling of a message. It calls `next` to go on, and returns the result. */
export interface Middleware<Message extends object = object> {
  handle(message: Message, next: () => Promise<unknown>): Promise<unknown>;
}

/** Options of `@BusMiddleware`. */
export interface BusMiddlewareOptions {
  readonly bus: BusName | readonly BusName[];
  /** Lower runs first, further out. Default: 0. The built-in ones lie between -400 and -100. */
  readonly order?: number;
  /** Only for these classes and their subclasses, or for names that a pattern matches. */
  readonly match?: readonly (MessageClass | RegExp)[];
}

const MIDDLEWARE = Symbol('rollbook.middleware');

/** Puts a provider on a bus as {@link Middleware}. */
export function BusMiddleware(
  options: BusMiddlewareOptions,
): (middlewareClass: new (...args: never[]) => Middleware<never>) => void {
  return (middlewareClass) => {
    Injectable()(middlewareClass);
    Reflect.defineMetadata(MIDDLEWARE, options, middlewareClass);
  };
}

function applies({ bus, match }: BusMiddlewareOptions, name: BusName, message: object): boolean {
  if (![bus].flat().includes(name)) return false;
  return (
    match?.some((wanted) =>
      typeof wanted === 'function'
        ? message instanceof wanted
        : nameOf(message.constructor).search(wanted) >= 0,
    ) ?? true
  );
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
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- passed on as thrown
        return Promise.reject(error);
      }
    };
    return from(0);
  }

  private chainFor(message: object): Middleware[] {
    let chain = this.byClass.get(message.constructor);
    if (!chain) {
      chain = this.providers
        .marked<BusMiddlewareOptions, Middleware>(MIDDLEWARE)
        .filter(({ mark }) => applies(mark, this.bus, message))
        .sort((a, b) => (a.mark.order ?? 0) - (b.mark.order ?? 0))
        .map(({ instance }) => instance);
      this.byClass.set(message.constructor, chain);
    }
    return chain;
  }
}
