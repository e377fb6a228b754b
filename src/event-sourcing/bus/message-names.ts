import { isEventClass, eventTypeOf } from '../events/event-types.js';

/** The class of a command, query or event. */
export type MessageClass<Message extends object = object> = abstract new (
  ...args: never[]
) => Message;

export interface MessageType {
  readonly kind: 'command' | 'query';
  readonly name: string;
  readonly messageClass: MessageClass;
}

const byClass = new Map<unknown, MessageType>();

function declare(kind: MessageType['kind'], name: string): (messageClass: MessageClass) => void {
  if (!/^[A-Za-z][\w.-]{0,199}$/.test(name)) {
    throw new Error(
      `The ${kind} name "${name}" must start with a letter and hold up to 200 letters, digits and ". - _".`,
    );
  }
  return (messageClass) => {
    byClass.set(messageClass, { kind, name, messageClass });
  };
}

/** Declares a command's name, which outlives its class: it is stored with events and in queues. */
export function DomainCommand(name: string): (commandClass: MessageClass) => void {
  return declare('command', name);
}

/** Declares a query's name. */
export function DomainQuery(name: string): (queryClass: MessageClass) => void {
  return declare('query', name);
}

/** The declared name of a command, query or event; failing that, the name of its class. */
export function nameOf(messageClass: { readonly name: string }): string {
  if (isEventClass(messageClass)) return eventTypeOf(messageClass).name;
  return byClass.get(messageClass)?.name ?? messageClass.name;
}

export function assertMessageNamesAreUnique(): void {
  const seen = new Map<string, MessageClass>();
  for (const { kind, name, messageClass } of byClass.values()) {
    const rival = seen.get(`${kind} ${name}`);
    if (rival) {
      throw new Error(
        `${rival.name} and ${messageClass.name} both declare the ${kind} name "${name}". Give each class its own name.`,
      );
    }
    seen.set(`${kind} ${name}`, messageClass);
  }
}
