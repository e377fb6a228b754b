import { Inject, Injectable } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { type AsyncContext, type IQuery, QueryBus } from '@nestjs/cqrs';
import { withDefaults } from '../events/defaults.decorator.js';
import { Providers } from '../kernel/discovery.js';
import { methodWrappersOf } from './handler-methods.js';
import { MiddlewareChain } from './middleware.js';

/** Nest's QueryBus, with middleware. */
@Injectable()
export class MiddlewareQueryBus extends QueryBus {
  private isBound = false;
  private readonly chain: MiddlewareChain;

  // Without @Inject, the parameter would inherit the token of Nest's own at that index.
  constructor(
    moduleRef: ModuleRef,
    @Inject(Providers) private readonly providers: Providers,
  ) {
    super(moduleRef);
    this.chain = new MiddlewareChain('query', providers);
  }

  override register(...[handlers = []]: Parameters<QueryBus['register']>): void {
    if (!this.isBound) super.register(methodWrappersOf(this.providers, 'query'));
    super.register(handlers);
    this.isBound = true;
  }

  override execute<Result>(given: IQuery, context?: AsyncContext): Promise<Result> {
    const query = withDefaults(given);
    const handle = (): Promise<unknown> => super.execute(query, context as AsyncContext);
    return this.chain.run(query, handle) as Promise<Result>;
  }
}
