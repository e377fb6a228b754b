import { Inject, type Type } from '@nestjs/common';
import { AggregateCommand, commandMethodsOf } from '../decisions/models/aggregate-commands.js';
import type { AggregateClass } from '../decisions/models/aggregate.js';
import { progressOf } from '../decisions/models/model-progress.js';
import { Models } from '../decisions/models/models.js';
import { Clock } from '../kernel/clock.js';
import type { AppendResult } from '../store/writer/write.js';
import { HandlesCommand } from './handler-methods.js';

/**
 * A provider that handles the commands of an aggregate's `@HandlesCommand` methods, and of its
 * subtypes': it loads the aggregate, calls the method and saves. The method's second argument has
 * `now`, and an object that it returns is the reply. A subtype needs a method of its own to be
 * created.
 */
export function aggregateHandlers(type: AggregateClass): Type<object> {
  const commands = new Set(commandMethodsOf(type).map(({ commandClass }) => commandClass));
  if (commands.size === 0) {
    throw new Error(`${type.name} has no method with @HandlesCommand(SomeCommand, { id }).`);
  }

  class Handlers {
    constructor(
      @Inject(Models) private readonly models: Models,
      @Inject(Clock) private readonly clock: Clock,
    ) {}

    async handle(command: object): Promise<AppendResult> {
      const sent = new AggregateCommand(type, command);
      const aggregate = sent.target(await this.models.find(sent.root, sent.id));
      progressOf(aggregate).clock = this.clock;
      const reply = sent.replyOf(await sent.call(aggregate));
      return this.models.save([aggregate], { reply: reply ?? {} });
    }
  }
  Object.defineProperty(Handlers, 'name', { value: `aggregateHandlers(${type.name})` });
  for (const command of commands) HandlesCommand(command)(Handlers.prototype, 'handle', {});
  return Handlers;
}
