import { types } from 'node:util';
import { Injectable } from '@nestjs/common';
import { rejection } from '../database/in-order.js';
import { invalid } from '../kernel/refusals.js';
import { listOfEvents } from '../store/event-store.js';
import { EventLog } from '../store/reads/event-log.js';
import { checkCount, EventReader } from '../store/reads/event-reader.js';
import type { AppendResult } from '../store/writer/entry.js';
import { Histories } from '../store/writer/histories.js';
import { HistoryReader } from '../store/writer/history-reader.js';
import { Writer } from '../store/writer/writer.js';
import { FoldChecks } from './fold-checks.js';
import { type BoundFold, boundFoldsOf } from './fold.js';

/** Bound folds, each under the name by which a decision gets its state. */
export type Folds<Named = Record<string, BoundFold>> = {
  readonly [Name in keyof Named]: BoundFold;
};

/** The states of some folds, by the same names. */
export type StatesOf<Named extends Folds<Named>> = {
  readonly [Name in keyof Named]: Named[Name] extends BoundFold<infer State> ? State : never;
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

/** A point in the past. With both fields, the earlier one counts. */
export interface AsOf {
  /** Up to and including this position. */
  readonly position?: number;
  /** Only events recorded at or before this time. */
  readonly time?: Date;
}

function named<Named extends Folds<Named>>(
  folds: Named,
  states: readonly unknown[],
): StatesOf<Named> {
  const byName: Record<string, unknown> = {};
  let index = 0;
  for (const name of Object.keys(folds)) byName[name] = states[index++];
  return byName as StatesOf<Named>;
}

/** Decides on state that is folded from the log. */
@Injectable()
export class EventRepository {
  /** @internal */
  constructor(
    private readonly writer: Writer,
    private readonly log: EventLog,
    private readonly events: EventReader,
    private readonly histories: HistoryReader,
    private readonly checks: FoldChecks,
  ) {}

  /**
   * Runs the decision on the current states and appends its events, atomically: nothing can come
   * in between, so it never conflicts. `reply` is added to the result, and kept for a repeat under
   * an idempotency key: put generated ids there.
   */
  decide<Named extends Folds<Named>, Reply extends object = object>(
    folds: Named,
    decision: Decision<Named>,
    options: { readonly reply?: Reply } = {},
  ): Promise<AppendResult & Reply> {
    let reductions: BoundFold[];
    try {
      reductions = boundFoldsOf(folds);
    } catch (error) {
      return rejection(error);
    }
    const decide = (states: readonly unknown[], now: Date): object[] => {
      this.checks.checkFolded(reductions);
      const decided = decision(named(folds, states), { now });
      if (decided && 'then' in decided && typeof decided.then === 'function') {
        Promise.resolve(decided).catch(() => undefined);
        throw new TypeError('A decision must be synchronous. Fetch what it needs before decide().');
      }
      const events = listOfEvents(decided);
      this.checks.checkDecided(reductions, states, events);
      return events;
    };
    const request = { reductions, decide, reply: options.reply };
    return this.writer.write(request) as Promise<AppendResult & Reply>;
  }

  /** The states of folds at one point of the log, by default its head. It takes no lock. */
  async state<Named extends Folds<Named>>(folds: Named, asOf: AsOf = {}): Promise<StatesOf<Named>> {
    const reductions = boundFoldsOf(folds);
    checkAsOf(asOf);
    const head = await this.events.head();
    const last = Math.min(head, checkCount(asOf.position ?? head, 'position'));
    const histories = new Histories(this.log);
    const followers = reductions.map((bound) => histories.fold(until(bound, asOf.time)));
    await this.histories.finish(histories, last);
    this.checks.checkFolded(reductions);
    return named(
      folds,
      followers.map((follower) => follower.state),
    );
  }
}

/** A point that is not understood would give the present state, as if it were the past one. */
function checkAsOf(asOf: AsOf): void {
  if (typeof asOf !== 'object' || types.isDate(asOf)) {
    throw invalid('asOf', 'must be { position } or { time }');
  }
  if (asOf.time && Number.isNaN(Number(asOf.time))) throw invalid('time', 'must be a valid Date');
}

function until(bound: BoundFold, time: Date | undefined): BoundFold {
  if (!time) return bound;
  return {
    ...bound,
    apply: (state, record) => (record.recordedAt > time ? state : bound.apply(state, record)),
  };
}
