import { Inject, Injectable } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { type AsyncContext, CommandBus, type ICommand } from '@nestjs/cqrs';
import { Providers } from '../discovery/providers.js';
import { MiddlewareChain } from './middleware.js';

/** Nest's CommandBus, with middleware. */
@Injectable()
export class MiddlewareCommandBus extends CommandBus {
  private readonly chain: MiddlewareChain;

  // Without @Inject, the parameter would inherit the token of Nest's own at that index.
  constructor(moduleRef: ModuleRef, @Inject(Providers) providers: Providers) {
    super(moduleRef);
    this.chain = new MiddlewareChain('command', providers);
  }

  override execute<Result>(command: ICommand, context?: AsyncContext): Promise<Result> {
    return this.chain.run(command, () => super.execute(command, context)) as Promise<Result>;
  }
}
