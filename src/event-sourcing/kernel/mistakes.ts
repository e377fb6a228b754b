import { Injectable, Logger } from '@nestjs/common';
import { ResolvedOptions } from './options.js';

/** Reports mistakes in an application's code in spite of which it may be working. */
@Injectable()
export class Mistakes {
  private readonly logger = new Logger('EventSourcing');
  private readonly warned = new Set<string>();

  constructor(private readonly options: ResolvedOptions) {}

  /** Throws under `strict`, and otherwise warns. Each message names a mistake and its cure. */
  report(...messages: readonly string[]): void {
    if (this.options.strict && messages.length > 0) {
      throw new Error([...new Set(messages)].join('\n'));
    }
    for (const message of messages) this.warn(message);
  }

  /** Warns once of each message, also under `strict`: for what may well be meant. */
  warn(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    this.logger.warn(message);
  }
}

// Declarations run before any application exists, so their mistakes wait here for a start-up.
const ofProcess = new Set<string>();
const ofProvider = new WeakMap<object, readonly string[]>();

/** Keeps mistakes for each application that has `providerClass`; with none given, for every one. */
export function noteMistakes(messages: readonly string[], providerClass?: object): void {
  if (!providerClass) for (const message of messages) ofProcess.add(message);
  else ofProvider.set(providerClass, [...(ofProvider.get(providerClass) ?? []), ...messages]);
}

export function notedMistakes(providerClasses: readonly object[]): string[] {
  const inherited = (type: object | null): readonly string[] =>
    type ? [...(ofProvider.get(type) ?? []), ...inherited(Reflect.getPrototypeOf(type))] : [];
  return [...ofProcess, ...providerClasses.flatMap(inherited)];
}

/** Whether a decorator has checked this class, and so has given it work to do as a provider. */
export function isNoted(providerClass: object): boolean {
  return ofProvider.has(providerClass);
}
