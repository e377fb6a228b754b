import { Injectable } from '@nestjs/common';
import { type CommandBus, CommandHandler, QueryHandler } from '@nestjs/cqrs';
import { wrapperOf } from '../database/internals/nest-cqrs.js';
import type { Providers } from '../kernel/discovery.js';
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

const METHODS = Symbol('rollbook.handler-methods');

function handles<Message extends object>(
  kind: MessageKind,
  messageClass: MessageClass<Message>,
): HandlerDecorator<Message> {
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
    const earlier = (Reflect.getMetadata(METHODS, constructor) ?? []) as HandlerMethod[];
    Reflect.defineMetadata(METHODS, [...earlier, { kind, messageClass, method }], constructor);
    Injectable()(constructor);
  };
}

/** Makes a provider's method the handler of a command, so that one class can handle several. */
export function HandlesCommand<Message extends object>(
  commandClass: MessageClass<Message>,
): HandlerDecorator<Message> {
  return handles('command', commandClass);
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
