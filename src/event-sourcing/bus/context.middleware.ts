import { IdSource } from '../kernel/id-source.js';
import { derive, internalContext, replaceContext } from '../kernel/message-context.js';
import { nameOf } from './message-names.js';
import { BusMiddleware, type Middleware } from './middleware.js';

/** Gives a command's events its name, and a correlation id if the sender had none. */
@BusMiddleware({ bus: 'command', order: -400 })
export class ContextMiddleware implements Middleware {
  constructor(private readonly ids: IdSource) {}

  handle(command: object, next: () => Promise<unknown>): Promise<unknown> {
    const context = internalContext();
    const correlationId = context.correlationId ?? this.ids.next();
    const writes = { count: 0, outer: context.writes };
    return replaceContext(
      derive(context, { correlationId, command: nameOf(command.constructor), writes }),
      next,
    );
  }
}
