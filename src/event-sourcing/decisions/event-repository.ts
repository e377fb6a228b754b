import { Injectable } from '@nestjs/common';
import { isThenable, rejection } from '../database/in-order.js';
import { ResolvedOptions } from '../kernel/options.js';
import { listOfEvents } from '../store/event-store.js';
import { END_OF_LOG } from '../store/reads/search.js';
import type { AppendResult, FoldStates } from '../store/writer/write.js';
import { HistoryReader } from '../store/writer/history-reader.js';
import { historyIn, statesIn } from '../store/writer/in-tenant.js';
import { Writer } from '../store/writer/writer.js';
import { type AsOf, checkAsOf, isWithin } from './as-of.js';
import { FoldChecks } from './fold-checks.js';
import { type FoldInput, historyRequestOf, type StateOf, statesOf } from './fold-input.js';
import type { BoundFold } from './fold.js';

/** Folds, lists of them or `after(…)`, each under the name by which a decision gets its state. */
export type Folds<Named = Record<string, BoundFold>> = {
  readonly [Name in keyof Named]: FoldInput;
};

/** The states of some folds, by the same names. */
export type StatesOf<Named extends Folds<Named>> = {
  readonly [Name in keyof Named]: StateOf<Named[Name]>;
};

/** What a decision knows beside its states. */
export interface DecisionContext {
  /** Sampled under the writer lock. The events are recorded with this time. */
  readonly now: Date;
}

/** Gives no event, one or several, or throws a `DomainError`. Pure and synchronous; it may run again. */
export type Decision<Named extends Folds<Named>> = (
  states: StatesOf<Named>,
  context: DecisionContext,
) => object | readonly object[] | undefined | void;

/** What a decision has returned, as a list. */
export function eventsOf(decided: object | undefined | void): object[] {
  if (decided && 'then' in decided && typeof decided.then === 'function') {
    Promise.resolve(decided).catch(() => undefined);
    throw new TypeError('A decision must be synchronous. Fetch what it needs before decide().');
  }
  return listOfEvents(decided);
}

/** Decides on state that is folded from the log. */
@Injectable()
export class EventRepository {
  /** @internal */
  constructor(
    private readonly writer: Writer,
    private readonly histories: HistoryReader,
    private readonly checks: FoldChecks,
    private readonly options: ResolvedOptions,
  ) {}

  /**
   * Runs the decision on the current states and appends its events, atomically: nothing can come
   * in between, so it never conflicts. `reply` is a pure function of what the decision returned and
   * of its states. What it gives is added to the result, and kept under an idempotency key.
   */
  decide<
    Named extends Folds<Named>,
    Decided extends object | undefined | void,
    Reply extends object,
  >(
    folds: Named,
    decision: (states: StatesOf<Named>, context: DecisionContext) => Decided,
    options: { readonly reply: (decided: Decided, states: StatesOf<Named>) => Reply },
  ): Promise<AppendResult & Reply>;
  /**
   * Runs the decision on the current states and appends its events, atomically: nothing can come
   * in between, so it never conflicts. `reply` is added to the result, and kept for a repeat under
   * an idempotency key: put generated ids there.
   */
  decide<Named extends Folds<Named>, Reply extends object = object>(
    folds: Named,
    decision: Decision<Named>,
    options?: { readonly reply?: Reply },
  ): Promise<AppendResult & Reply>;
  decide<Named extends Folds<Named>>(
    folds: Named,
    decision: Decision<Named>,
    { reply }: { readonly reply?: object } = {},
  ): Promise<AppendResult> {
    let given = reply;
    try {
      const { folds: known, missingFolds } = historyRequestOf(folds);
      const decide = (read: FoldStates, now: Date): object[] => {
        const { states, used } = statesOf(folds, read);
        this.checks.checkFolded(used);
        const decided = decision(states as StatesOf<Named>, { now });
        const events = eventsOf(decided);
        this.checks.checkDecided(used, read, events);
        if (typeof reply === 'function')
          given = checkReply((reply as (...args: unknown[]) => unknown)(decided, states));
        return events;
      };
      return this.writer.write({ folds: known, missingFolds, decide, reply: () => given });
    } catch (error) {
      return rejection(error);
    }
  }

  /**
   * The states of folds at one point of the log, by default its head. It takes no lock. It goes on
   * from the cached state, unless it is given a time. Events are always folded in the order of the
   * log.
   */
  async state<Named extends Folds<Named>>(folds: Named, asOf: AsOf = {}): Promise<StatesOf<Named>> {
    const { folds: known, missingFolds } = historyRequestOf(folds);
    checkAsOf(asOf);
    const inTime = (all: readonly BoundFold[]): BoundFold[] =>
      all.map((bound) => until(bound, asOf));
    const request = {
      folds: inTime(known),
      missingFolds:
        missingFolds && ((states: FoldStates): BoundFold[] => inTime(missingFolds(states))),
    };
    // A fold that leaves events out by their time has another state than its key stands for.
    const isCacheable = !asOf.time && !asOf.occurredAt;
    const scope = this.options.tenancy.scopeOf();
    const histories = await this.histories.readUpTo(
      asOf.position ?? END_OF_LOG,
      historyIn(scope, request),
      isCacheable,
    );
    const { states, used } = statesOf(folds, statesIn(scope, histories));
    this.checks.checkFolded(used);
    return states as StatesOf<Named>;
  }
}

function checkReply(reply: unknown): object {
  if (typeof reply === 'object' && reply && !Array.isArray(reply) && !isThenable(reply))
    return reply;
  throw new TypeError(
    'The reply of a decision must be synchronous and give an object, as in ({ number }) => ({ number }).',
  );
}

function until(bound: BoundFold, asOf: AsOf): BoundFold {
  if (!asOf.time && !asOf.occurredAt) return bound;
  return {
    ...bound,
    apply: (state, record) => (isWithin(asOf, record) ? bound.apply(state, record) : state),
  };
}
