import { ofType } from '@nestjs/cqrs';
import { from, NEVER, Observable, type OperatorFunction } from 'rxjs';
import { allEventTypes, type EventType } from '../events/event-types.js';

export type SagaFunction = (events: Observable<object>) => Observable<unknown>;

type Operator = OperatorFunction<object, object>;

/** Every operator that `ofType` makes has this source text. */
const OF_TYPE = String(ofType());

/**
 * The event types that a saga can react to, so that it need not read the others. They are known
 * when each use of its stream starts with Nest's `ofType`; any other saga gets every type.
 */
export function eventTypesOf(saga: SagaFunction): EventType[] {
  const all = allEventTypes();
  const filters: Operator[] = [];
  let unfiltered = 0;
  const probe = new Observable<object>(() => void unfiltered++);
  const pipe = (...operators: Operator[]): Observable<object> => {
    const [first] = operators;
    if (first && String(first) === OF_TYPE) filters.push(first);
    else unfiltered++;
    return operators.reduce<Observable<object>>((source, operator) => operator(source), NEVER);
  };
  saga(Object.assign(probe, { pipe }))
    .subscribe({ error: () => void unfiltered++ })
    .unsubscribe();
  if (unfiltered > 0 || filters.length === 0) return all;

  const blanks = new Map(
    all.map((type) => [Object.create(type.eventClass.prototype as object) as object, type]),
  );
  const passed = new Set<object>();
  for (const filter of filters) filter(from(blanks.keys())).subscribe((one) => passed.add(one));
  return [...blanks].filter(([blank]) => passed.has(blank)).map(([, type]) => type);
}
