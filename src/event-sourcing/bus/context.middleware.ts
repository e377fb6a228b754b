import { IdSource } from '../kernel/id-source.js';
import {
  derive,
  type InternalContext,
  internalContext,
  type Metadata,
  replaceContext,
} from '../kernel/message-context.js';
import { ResolvedOptions } from '../kernel/options.js';
import { nameOf } from './message-names.js';
import { BusMiddleware, type Middleware } from './middleware.js';

/** Gives a command's events its name, and a correlation id if the sender had none. */
@BusMiddleware({ bus: 'command', order: -400 })
export class ContextMiddleware implements Middleware {
  constructor(
    private readonly ids: IdSource,
    private readonly options: ResolvedOptions,
  ) {}

  handle(command: object, next: () => Promise<unknown>): Promise<unknown> {
    const context = internalContext();
    const correlationId = context.correlationId ?? this.ids.next();
    const writes = { count: 0, outer: context.writes };
    const commandStamp = this.options.commandMetadata ? this.stampOf(command, context) : undefined;
    return replaceContext(
      derive(context, {
        correlationId,
        command: nameOf(command.constructor),
        commandStamp,
        writes,
      }),
      next,
    );
  }

  /** A stored command has its id already, but one that its handler sends does not share it. */
  private stampOf(command: object, { dequeued, commandId }: InternalContext): Metadata {
    const { ids, clock } = this.options;
    const storedId = dequeued === command ? commandId : undefined;
    return { _commandId: storedId ?? ids.next(), _commandAt: clock.now().toISOString() };
  }
}
