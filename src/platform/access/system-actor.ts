import { type MessageContext, runInContext } from '../../event-sourcing/index.js';

/** For what the service does by itself, which is not the act of whoever set it off. */
export function asTheSystem<Result>(work: () => Result, context: MessageContext = {}): Result {
  return runInContext({ ...context, actor: 'system' }, work);
}
