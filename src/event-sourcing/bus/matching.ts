import { types } from 'node:util';
import { list, rule, type Rules, SYNCHRONOUS } from '../kernel/option-rules.js';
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

const MATCH = list(
  'classes and patterns',
  (one) => typeof one === 'function' || types.isRegExp(one),
);

export function matchingRules(...buses: readonly BusName[]): Rules<Matching> {
  const bus = rule(`one of '${buses.join("', '")}', or a list of them`, (value) => {
    const names = [value].flat() as BusName[];
    return names.length > 0 && names.every((name) => buses.includes(name));
  });
  const match = rule(
    `${MATCH.expected} that is not empty`,
    (value) => MATCH.accepts(value) && (value as unknown[]).length > 0,
  );
  return { bus: { ...bus, required: true }, match, when: SYNCHRONOUS };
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
