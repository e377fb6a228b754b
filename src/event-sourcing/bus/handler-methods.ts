import { Injectable } from '@nestjs/common';
import { type CommandBus, CommandHandler, QueryHandler } from '@nestjs/cqrs';
import { wrapperOf } from '../database/internals/nest-metadata.js';
import type { DecisionContext } from '../decisions/event-repository.js';
import {
  type AggregateCommandOptions,
  declareCommandMethod,
} from '../decisions/models/aggregate-commands.js';
import { Aggregate, type AggregateClass } from '../decisions/models/aggregate.js';
import type { Providers } from '../kernel/discovery.js';
import { noteMistakes } from '../kernel/mistakes.js';
import { ANY, optionMistakes, rule } from '../kernel/option-rules.js';
import type { MessageClass, MessageKind } from './message-names.js';

interface HandlerMethod {
  readonly kind: MessageKind;
  readonly messageClass: MessageClass;
  readonly method: string | symbol;
}

type Wrapper = NonNullable<Parameters<CommandBus['register']>[0]>[number];

/** Decorates a method whose parameter is the message. */
export type HandlerDecorator<Message> = <Method extends (message: Message) => unknown>(
  prototype: object,
  method: string | symbol,
  descriptor: TypedPropertyDescriptor<Method>,
) => void;

/** Decorates a method of an aggregate whose parameters are the command and the time. */
export type AggregateMethodDecorator<Command> = <
  Method extends (command: Command, context: DecisionContext) => unknown,
>(
  prototype: object,
  method: string | symbol,
  descriptor: TypedPropertyDescriptor<Method>,
) => void;

const CREATES = rule("true, false or 'if-missing'", (value) =>
  [true, false, 'if-missing'].includes(value as string),
);
const METHODS = Symbol('rollbook.handler-methods');

function handles<Message extends object>(
  kind: MessageKind,
  messageClass: MessageClass<Message>,
  options?: AggregateCommandOptions<Message>,
): (prototype: object, method: string | symbol) => void {
  return (prototype, method) => {
    if (typeof prototype === 'function') {
      throw new TypeError(
        `${prototype.name}.${String(method)} cannot handle a ${kind}. Remove "static".`,
      );
    }
    const { constructor } = prototype;
    if (typeof messageClass !== 'function') {
      throw new TypeError(
        `${constructor.name}.${String(method)} needs the class of the ${kind} that it handles. Check for an import cycle.`,
      );
    }
    const place = `${constructor.name}.${String(method)}`;
    if (kind === 'command' && prototype instanceof Aggregate) {
      if (!options?.id) {
        throw new TypeError(
          `${place} must say which aggregate a command is for, as in @HandlesCommand(${messageClass.name}, { id: 'accountId' }).`,
        );
      }
      const subject = `@HandlesCommand on ${place}`;
      noteMistakes(optionMistakes(subject, options, { id: ANY, creates: CREATES }));
      const { id, creates } = options as AggregateCommandOptions<object>;
      const owner = constructor as AggregateClass;
      return declareCommandMethod({ id, creates, commandClass: messageClass, method, owner });
    }
    if (options) {
      throw new TypeError(`${place} is not in an Aggregate, so @HandlesCommand takes no options.`);
    }
    const earlier = (Reflect.getMetadata(METHODS, constructor) ?? []) as HandlerMethod[];
    Reflect.defineMetadata(METHODS, [...earlier, { kind, messageClass, method }], constructor);
    Injectable()(constructor);
  };
}

/** Makes a provider's method the handler of a command, so that one class can handle several. */
export function HandlesCommand<Message extends object>(
  commandClass: MessageClass<Message>,
): HandlerDecorator<Message>;
/** Makes an aggregate's method the handler of a command. List `aggregateHandlers(Class)` as a provider. */
export function HandlesCommand<Message extends object>(
  commandClass: MessageClass<Message>,
  options: AggregateCommandOptions<NoInfer<Message>>,
): AggregateMethodDecorator<Message>;
export function HandlesCommand<Message extends object>(
  commandClass: MessageClass<Message>,
  options?: AggregateCommandOptions<Message>,
): AggregateMethodDecorator<Message> {
  return handles('command', commandClass, options);
}

/** Makes a provider's method the handler of a query. */
export function HandlesQuery<Message extends object>(
  queryClass: MessageClass<Message>,
): HandlerDecorator<Message> {
  return handles('query', queryClass);
}

export function handlerMethodsOf(
  providers: Providers,
  kind: MessageKind,
): (HandlerMethod & { instance: object })[] {
  return providers
    .marked<HandlerMethod[]>(METHODS)
    .flatMap(({ instance, mark }) => mark.map((method) => ({ ...method, instance })))
    .filter((method) => method.kind === kind);
}

/** Each handler method as the provider of a handler class, which is what Nest's buses register. */
export function methodWrappersOf(providers: Providers, kind: MessageKind): Wrapper[] {
  return handlerMethodsOf(providers, kind).map(({ instance, messageClass, method }) => {
    class MethodHandler {
      execute(message: object): unknown {
        return (Reflect.get(instance, method) as (one: object) => unknown).call(instance, message);
      }
    }
    const name = `${instance.constructor.name}.${String(method)}`;
    Object.defineProperty(MethodHandler, 'name', { value: name });
    (kind === 'command' ? CommandHandler : QueryHandler)(messageClass)(MethodHandler);
    return wrapperOf<Wrapper>(new MethodHandler());
  });
}
