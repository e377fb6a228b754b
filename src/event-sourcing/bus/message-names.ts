import { type EventData, eventTypeOf, isEventClass } from '../events/event-types.js';
import { idleUpcasters, UPCASTERS } from '../events/upcasters.js';
import { noteMistakes } from '../kernel/mistakes.js';
import {
  ANY,
  assertParentheses,
  ATTEMPTS,
  BOOLEAN,
  NAMES,
  optionMistakes,
  rule,
  type Rules,
  TIMER,
} from '../kernel/option-rules.js';

/** The class of a command, query or event. */
export type MessageClass<Message extends object = object> = abstract new (
  ...args: never[]
) => Message;

/** What a message asks for: a change, or an answer. */
export type MessageKind = 'command' | 'query';

/** What `onExhausted` is told of a stored command's last attempt. */
export interface CommandFailure {
  /** The message of the error. It may quote personal data. */
  readonly error: string;
  readonly attempts: number;
}

/** Events, commands, `schedule`s and `unschedule`s. */
type Outputs = object | readonly object[] | undefined | void;

/** Options of `@DomainCommand`. */
export interface DomainCommandOptions<Command = never> {
  /** Names under which earlier releases stored it. */
  readonly formerNames?: readonly string[];
  /** The version of its fields. Default: 1. */
  readonly version?: number;
  /** For each earlier version, the function that turns its fields into those of the next. */
  readonly upcasters?: Readonly<Record<number, (data: EventData) => EventData>>;
  /**
   * The bus queues it and answers `{ commandId }`; a worker runs its handler. Default: false.
   *
   * The worker sends it through the bus again, as `SYSTEM` with the sender's actor, correlation id,
   * metadata and `occurredAt`. Middleware with an order above -99 runs only there. A repeat under
   * an idempotency key gets the first `commandId`.
   */
  readonly async?: boolean;
  /** The most stored ones that a process runs at a time. Default: the module's `commands.concurrency`. */
  readonly concurrency?: number;
  /** False where a rule rests on it: an operator then cannot cancel one that waits. Default: true. */
  readonly cancellable?: boolean;
  /** How often a stored one is tried. Default: the module's `consumers.maxAttempts`. */
  readonly maxAttempts?: number;
  /** The pause before its second attempt, which doubles each time. Default: the module's `consumers.retryDelayMs`. */
  readonly retryDelayMs?: number;
  /** After this long, an attempt counts as failed. Default: the module's `commands.timeoutMs`. */
  readonly timeoutMs?: number;
  /**
   * Called when a stored one has used up its attempts. The events and commands that it returns are
   * stored once, and the command is then over. If it returns none, the command is `failed`. It may
   * be called again after a crash.
   */
  readonly onExhausted?: (command: Command, failure: CommandFailure) => Outputs | Promise<Outputs>;
}

export type CommandRetries = Pick<
  DomainCommandOptions,
  'maxAttempts' | 'retryDelayMs' | 'timeoutMs' | 'onExhausted'
>;

export interface MessageType {
  readonly kind: MessageKind;
  readonly name: string;
  /** The declared name, then the former ones. */
  readonly names: readonly string[];
  readonly messageClass: MessageClass;
  readonly version: number;
  /** From version 1 on. */
  readonly upcasters: readonly ((data: EventData) => EventData)[];
  readonly async: boolean;
  readonly concurrency: number | undefined;
  readonly cancellable: boolean;
  readonly retries: CommandRetries;
}

const RULES: Rules<DomainCommandOptions> = {
  formerNames: NAMES,
  version: ANY,
  upcasters: UPCASTERS,
  async: BOOLEAN,
  concurrency: ANY,
  cancellable: BOOLEAN,
  maxAttempts: ATTEMPTS,
  retryDelayMs: TIMER,
  timeoutMs: TIMER,
  onExhausted: rule('a function', (value) => typeof value === 'function'),
};

const byClass = new Map<unknown, MessageType>();
const commandsByName = new Map<string, MessageType>();

function declare(
  kind: MessageKind,
  name: string,
  options: DomainCommandOptions = {},
): (messageClass: MessageClass) => void {
  const decorator = kind === 'command' ? 'DomainCommand' : 'DomainQuery';
  assertParentheses(decorator, name);
  if (typeof name !== 'string') throw new TypeError(`@${decorator} needs a name first.`);
  const { formerNames = [], version = 1, async = false, concurrency, cancellable = true } = options;
  const names = [...new Set([name, ...formerNames])];
  const wrong = names.find((one) => !/^[A-Za-z][\w.-]{0,199}$/.test(one));
  if (wrong !== undefined) {
    throw new Error(
      `The ${kind} name "${wrong}" must start with a letter and hold up to 200 letters, digits and ". - _".`,
    );
  }
  for (const [option, value = 1] of Object.entries({ version, concurrency })) {
    if (!Number.isInteger(value) || value < 1 || value > 100_000) {
      throw new Error(`The ${option} of ${kind} "${name}" must be an integer from 1 to 100,000.`);
    }
  }
  const upcasters = Array.from({ length: version - 1 }, (_, index) => {
    const upcast = options.upcasters?.[index + 1];
    if (upcast) return upcast;
    throw new Error(`The ${kind} "${name}" needs an upcaster from version ${index + 1}.`);
  });
  const subject = `@${decorator}('${name}')`;
  noteMistakes(optionMistakes(subject, options, RULES));
  noteMistakes(idleUpcasters(subject, version, options.upcasters));
  return (messageClass) => {
    if (byClass.has(messageClass)) {
      noteMistakes([
        `${messageClass.name} is declared twice. Keep one name, and list older ones in formerNames.`,
      ]);
    }
    const identity = { kind, name, names, messageClass, version, upcasters };
    const type = { ...identity, async, concurrency, cancellable, retries: options };
    byClass.set(messageClass, type);
    if (kind === 'command') for (const one of names) commandsByName.set(one, type);
  };
}

/**
 * Declares a command's name, which outlives its class: it is stored with events and in queues. A
 * name is a letter, and then up to 199 letters, digits and `. - _`. A stored command is rebuilt
 * from its fields, without a call of its constructor.
 */
export function DomainCommand(
  name: string,
  options?: DomainCommandOptions,
): (commandClass: MessageClass) => void {
  return declare('command', name, options);
}

/** Declares a query's name. */
export function DomainQuery(name: string): (queryClass: MessageClass) => void {
  return declare('query', name);
}

export function messageTypeOf(messageClass: unknown): MessageType | undefined {
  return byClass.get(messageClass);
}

/** Finds a command by its declared name or a former one. */
export function commandTypeNamed(name: string): MessageType | undefined {
  return commandsByName.get(name);
}

/** The declared name of a command, query or event; failing that, the name of its class. */
export function nameOf(messageClass: { readonly name: string }): string {
  if (isEventClass(messageClass)) return eventTypeOf(messageClass).name;
  return byClass.get(messageClass)?.name ?? messageClass.name;
}

export function assertMessageNamesAreUnique(): void {
  const seen = new Map<string, MessageClass>();
  for (const { kind, names, messageClass } of byClass.values()) {
    for (const name of names) {
      const rival = seen.get(`${kind} ${name}`);
      if (rival) {
        throw new Error(
          `${rival.name} and ${messageClass.name} both declare the ${kind} name "${name}". Give each class its own name.`,
        );
      }
      seen.set(`${kind} ${name}`, messageClass);
    }
  }
}
