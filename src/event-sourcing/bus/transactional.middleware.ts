import { noteMistakes } from '../kernel/mistakes.js';
import { Writer } from '../store/writer/writer.js';
import type { MessageClass } from './message-names.js';
import { BusMiddleware, type Middleware } from './middleware.js';

const TRANSACTIONAL = Symbol('rollbook.transactional');

/**
 * Marks a command whose whole handler runs in `transactional`: all of its writes commit, or none.
 * It is not batched, and every other writer waits for it.
 */
export function Transactional(): (commandClass: MessageClass) => void {
  return (commandClass, method?: string | symbol) => {
    if (method === undefined) return Reflect.defineMetadata(TRANSACTIONAL, true, commandClass);
    const place = `${commandClass.constructor.name}.${String(method)}`;
    noteMistakes([`@Transactional has no effect on ${place}. Put it on the command's class.`]);
  };
}

export function isTransactional(messageClass: MessageClass): boolean {
  return Reflect.hasMetadata(TRANSACTIONAL, messageClass);
}

/** Innermost, so that other middleware runs without the writer lock. */
@BusMiddleware({
  bus: 'command',
  order: 1_000,
  when: isTransactional,
})
export class TransactionalMiddleware implements Middleware {
  constructor(private readonly writer: Writer) {}

  handle(_command: object, next: () => Promise<unknown>): Promise<unknown> {
    return this.writer.transactional(next);
  }
}
