import { Inject, Injectable } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { type AsyncContext, CommandBus, type ICommand } from '@nestjs/cqrs';
import { withDefaults } from '../events/defaults.decorator.js';
import { Providers } from '../kernel/discovery.js';
import { activeTracer, inSpan } from '../kernel/tracer.js';
import { methodWrappersOf } from './handler-methods.js';
import { nameOf } from './message-names.js';
import { MiddlewareChain } from './middleware.js';

/** Nest's CommandBus, with middleware. */
@Injectable()
export class MiddlewareCommandBus extends CommandBus {
  /** Whether Nest has registered the handlers. */
  isBound = false;
  private readonly chain: MiddlewareChain;

  // Without @Inject, the parameter would inherit the token of Nest's own at that index.
  constructor(
    moduleRef: ModuleRef,
    @Inject(Providers) private readonly providers: Providers,
  ) {
    super(moduleRef);
    this.chain = new MiddlewareChain('command', providers);
  }

  override register(...[handlers = []]: Parameters<CommandBus['register']>): void {
    if (!this.isBound) super.register(methodWrappersOf(this.providers, 'command'));
    super.register(handlers);
    this.isBound = true;
  }

  override execute<Result>(given: ICommand, context?: AsyncContext): Promise<Result> {
    const command = withDefaults(given);
    const handle = (): Promise<unknown> => super.execute(command, context);
    const tracer = activeTracer();
    if (!tracer) return this.chain.run(command, handle) as Promise<Result>;
    const run = (): Promise<unknown> => this.chain.run(command, handle);
    return inSpan(tracer, `command ${nameOf(command.constructor)}`, {}, run) as Promise<Result>;
  }
}
