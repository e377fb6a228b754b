import type { EventClass } from '../../events/event-record.js';
import { nearestOf } from '../../events/event-types.js';
import { onMethodsOf } from './model-progress.js';

interface AnyClass {
  readonly name: string;
  readonly prototype: object;
}

/** An aggregate class and its subtypes. They share one query, so that any of them can be read. */
export interface Family {
  readonly root: AnyClass;
  readonly tag: string;
  readonly events: EventClass[];
  readonly subtypes: {
    readonly type: AnyClass;
    readonly first: EventClass;
    readonly when: (event: object) => boolean;
  }[];
}

const families = new WeakMap<object, Family>();

export function declareFamily(family: Family): void {
  families.set(family.root, family);
}

export function familyOf(type: AnyClass): Family {
  for (let own: object | null = type; own; own = Reflect.getPrototypeOf(own)) {
    const family = families.get(own);
    if (family) return family;
  }
  throw new TypeError(`${type.name} needs @AggregateOf({ tag: 'name' }), or a parent that has it.`);
}

/** The classes of the events in the history of `type`. None means every event with its tag. */
export function historyEventsOf(type: AnyClass): EventClass[] {
  const { root, events, subtypes } = familyOf(type);
  const members = [root, type, ...subtypes.map((subtype) => subtype.type)];
  const methods = members.map(({ prototype }) => onMethodsOf(prototype));
  if (methods.some((own) => !own.isEmpty && own.events.length === 0)) return [];
  const all = [...new Set([...events, ...methods.flatMap((own) => own.events)])];
  if (all.length === 0) throw new Error(`${type.name} applies no event. Add an @On method.`);
  return all;
}

/** The class of an aggregate that is asked for as `type`, or none if `first` starts another kind. */
export function classStartedBy(type: AnyClass, first: object): AnyClass | undefined {
  const { subtypes } = familyOf(type);
  const starters = subtypes.map((subtype) => subtype.first);
  const starter = nearestOf(starters, first.constructor as EventClass);
  const chosen = subtypes.find((one) => one.first === starter && one.when(first))?.type;
  if (!chosen) return subtypes.some((subtype) => subtype.type === type) ? undefined : type;
  const fits = chosen === type || Object.prototype.isPrototypeOf.call(type, chosen);
  return fits ? chosen : undefined;
}
