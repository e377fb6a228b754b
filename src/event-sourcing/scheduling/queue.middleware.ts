import { messageTypeOf } from '../bus/message-names.js';
import { BusMiddleware, type Middleware } from '../bus/middleware.js';
import { IdSource } from '../kernel/id-source.js';
import { internalContext } from '../kernel/message-context.js';
import { Writer } from '../store/writer/writer.js';
import { Schedule } from './schedule.js';

/** What the bus answers for a command that is marked `async`, once it is stored. */
export interface Queued {
  readonly commandId: string;
}

const isAsync = (messageClass: unknown): boolean => messageTypeOf(messageClass)?.async === true;

/** Stores a command that is marked `async`, after guards and validation, instead of handling it. */
@BusMiddleware({ bus: 'command', order: -99, when: isAsync })
export class QueueMiddleware implements Middleware {
  constructor(
    private readonly writer: Writer,
    private readonly ids: IdSource,
  ) {}

  async handle(command: object, next: () => Promise<unknown>): Promise<unknown> {
    const { dequeued, occurredAt } = internalContext();
    if (dequeued === command) return next();
    const id = this.ids.next();
    const effects = [new Schedule(command, {}, { id, occurredAt })];
    const reply: Queued = { commandId: id };
    const kept = await this.writer.write({ folds: [], decide: () => effects, reply: () => reply });
    // A repeat under an idempotency key gets the id of the first.
    return { commandId: (kept as typeof kept & Queued).commandId };
  }
}
