import { type MessageClass, nameOf } from './message-names.js';

/** One of Nest's buses. */
export type BusName = 'command' | 'query' | 'event';

/** Which messages a middleware or a guard is for. It is worked out once for each class. */
export interface Matching<Bus extends BusName = BusName> {
  readonly bus: Bus | readonly Bus[];
  /** Only for these classes and their subclasses, or for names that a pattern matches. */
  readonly match?: readonly (MessageClass | RegExp)[];
  /** Only for the classes that this accepts, such as those that carry a decorator of yours. */
  readonly when?: (messageClass: MessageClass) => boolean;
}

export function matches({ bus, match, when }: Matching, name: BusName, message: object): boolean {
  const messageClass = message.constructor as MessageClass;
  const fits = (wanted: MessageClass | RegExp): boolean =>
    typeof wanted === 'function'
      ? message instanceof wanted
      : nameOf(messageClass).search(wanted) >= 0;
  return (
    [bus].flat().includes(name) && (match?.some(fits) ?? true) && (when?.(messageClass) ?? true)
  );
}
