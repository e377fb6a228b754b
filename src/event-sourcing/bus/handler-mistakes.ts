import { messageHandledBy } from '../database/internals/nest-metadata.js';
import { Aggregate } from '../decisions/models/aggregate.js';
import { isEventClass } from '../events/event-types.js';
import type { Found, Providers } from '../kernel/discovery.js';
import { eventClassesOf } from './event-selection.js';
import { handlerMethodsOf } from './handler-methods.js';
import { type MessageClass, type MessageKind, messageTypeOf } from './message-names.js';
import { isTransactional } from './transactional.middleware.js';

const KINDS: readonly MessageKind[] = ['command', 'query'];
const DECORATORS = { command: '@DomainCommand', query: '@DomainQuery', event: '@DomainEvent' };

/** What is wrong with the way in which the application's providers handle messages. */
export function handlerMistakes(providers: Providers): string[] {
  return [
    ...KINDS.flatMap((kind) => routingMistakes(providers, kind)),
    ...providers.all().flatMap(eventHandlerMistakes),
    ...providers.all().flatMap(({ type }) => misplacedDecorators(type)),
  ];
}

function kindOf(messageClass: MessageClass): MessageKind | 'event' | undefined {
  return isEventClass(messageClass) ? 'event' : messageTypeOf(messageClass)?.kind;
}

function routingMistakes(providers: Providers, kind: MessageKind): string[] {
  const handlers = new Map<MessageClass, string[]>();
  const add = (messageClass: MessageClass | undefined, handler: string): void => {
    if (messageClass) handlers.set(messageClass, [...(handlers.get(messageClass) ?? []), handler]);
  };
  for (const { type } of providers.all()) add(messageHandledBy(type, kind), type.name);
  for (const { instance, method, messageClass } of handlerMethodsOf(providers, kind)) {
    add(messageClass, `${instance.constructor.name}.${String(method)}`);
  }
  return [...handlers].flatMap(([messageClass, names]) => {
    const { name } = messageClass;
    const declared = messageTypeOf(messageClass)?.kind ?? kind;
    const found: string[] = [];
    if (names.length > 1) {
      found.push(
        `The ${kind} ${name} has ${names.length} handlers, of which only one runs: ${names.join(' and ')}. Keep one, and list it in one module.`,
      );
    }
    if (declared !== kind) {
      found.push(
        `${names[0]} handles ${name} as a ${kind}, but it is declared as a ${declared}. Change one of the two decorators.`,
      );
    } else if (kind === 'query' && isTransactional(messageClass)) {
      found.push(`@Transactional has no effect on the query ${name}. It is for commands.`);
    }
    return found;
  });
}

function eventHandlerMistakes({ type, instance, isSingleton }: Found): string[] {
  const events = eventClassesOf(type);
  if (!events) return [];
  const found = events
    .filter((event) => kindOf(event) === 'command' || kindOf(event) === 'query')
    .map(
      (event) =>
        `${type.name} has @EventsHandler(${event.name}), but that is a ${kindOf(event)}. Use the decorator for its handlers.`,
    );
  if (events.length === 0) {
    found.push(
      `${type.name} has @EventsHandler() with no event, so it never runs. Name them, or write @HandlesEvents() for all.`,
    );
  }
  if (isSingleton && !('handle' in instance)) {
    found.push(`${type.name} is an @EventsHandler, so it needs a method handle(event).`);
  }
  return found;
}

function misplacedDecorators(type: MessageClass): string[] {
  if (type.prototype instanceof Aggregate) {
    return [`The aggregate ${type.name} is no provider. List aggregateHandlers(${type.name}).`];
  }
  const kind = kindOf(type);
  const decorator = isTransactional(type) ? '@Transactional' : kind && DECORATORS[kind];
  if (!decorator) return [];
  return [
    `${decorator} has no effect on the provider ${type.name}. Put it on the message's class.`,
  ];
}
