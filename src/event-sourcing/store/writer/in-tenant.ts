import { criteriaIn } from '../../events/event-query.js';
import { ALL_TENANTS } from '../../kernel/message-context.js';
import { tenantKey, type TenantScope } from '../../kernel/tenancy.js';
import type { BoundFold, FoldStates, HistoryRequest, WriteRequest } from './write.js';

// Folds and conditions know nothing of tenants. These put one around them, on their way to the log.

type Scope = NonNullable<TenantScope>;

function keyIn(scope: Scope, { key }: BoundFold): string {
  return scope === ALL_TENANTS ? `*${key}` : tenantKey(scope, key);
}

function foldIn(scope: Scope, fold: BoundFold): BoundFold {
  return {
    key: keyIn(scope, fold),
    criteria: criteriaIn(scope, fold.criteria),
    initial: fold.initial,
    apply: (state, record) => fold.apply(state, record),
  };
}

/** The states of what `historyIn` asked for, by the folds that it was given. */
export function statesIn(scope: TenantScope, states: FoldStates): FoldStates {
  if (scope === undefined) return states;
  return {
    has: (fold) => states.has({ key: keyIn(scope, fold) } as BoundFold),
    stateOf: (fold) => states.stateOf({ key: keyIn(scope, fold) } as BoundFold),
  };
}

export function historyIn(scope: TenantScope, request: HistoryRequest): HistoryRequest {
  if (scope === undefined) return request;
  const { folds, missingFolds, condition } = request;
  const allIn = (some: readonly BoundFold[]): BoundFold[] => some.map((one) => foldIn(scope, one));
  return {
    folds: allIn(folds),
    missingFolds:
      missingFolds && ((known): BoundFold[] => allIn(missingFolds(statesIn(scope, known)))),
    condition: condition && { ...condition, criteria: criteriaIn(scope, condition.criteria) },
  };
}

export function writeIn(tenant: string | undefined, request: WriteRequest): WriteRequest {
  if (tenant === undefined) return request;
  const decide: WriteRequest['decide'] = (states, now) =>
    request.decide(statesIn(tenant, states), now);
  return Object.assign({}, request, historyIn(tenant, request), { decide });
}
