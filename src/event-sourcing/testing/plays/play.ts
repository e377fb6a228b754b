import type { MessageClass } from '../../bus/message-names.js';
import type { MessageContext } from '../../kernel/message-context.js';
import type { EventClass } from '../../events/event-record.js';
import { assertError, type ExpectedError } from '../assertions/errors.js';
import * as messages from '../assertions/messages.js';
import type { Expected } from '../assertions/messages.js';
import { assertFields, assertRows, type Fields } from '../assertions/values.js';
import { performScript } from './perform-script.js';
import {
  type Act,
  type Assertion,
  type PlayOutcome,
  type ReadModel,
  type Script,
  SetTime,
  type Stage,
} from './script.js';

/** An event, a command, a query, a function of the play's subject, or a list of steps. */
export type Step<Action> = Action | object | readonly Step<Action>[];

const BLANK: Act = { given: [], when: [], racing: false, assertions: [] };

/**
 * A given / when / then test. Every method returns a new play, and awaiting one runs it from an
 * empty log. `given` or `when` after an assertion goes on from what has happened so far.
 */
export class Play<Action, State = undefined> implements PromiseLike<void> {
  /** @internal */
  constructor(
    private readonly stage: Stage,
    private readonly script: Script = { acts: [BLANK] },
  ) {}

  /** What has happened before. Nothing that it causes counts in assertions. */
  given(...steps: Step<Action>[]): Play<Action, State> {
    return this.amend(
      ({ when }) => when.length > 0,
      (act) => ({ given: [...act.given, ...flatten(steps)] }),
    );
  }

  /** Sets the clock, as one more step of `given`. */
  at(time: Date | string): Play<Action, State> {
    return this.given(new SetTime(new Date(time)));
  }

  /**
   * Who acts in every later `when`. With a `tenant`, the assertions are for that tenant too, while
   * `given` stays with the scenario's.
   */
  as(context: MessageContext): Play<Action, State> {
    return this.amend(
      ({ when }) => when.length > 0,
      () => ({ context }),
    );
  }

  /**
   * Switches projectors on or off for the whole play. Without them, read models stay empty, also
   * for a handler that reads one.
   */
  withProjection(projection = true): Play<Action, State> {
    return this.derive({ ...this.script, projection });
  }

  /** For the whole play, every stored command of this class uses up its attempts with this error. */
  withFailing(commandClass: MessageClass, message = 'The test made it fail.'): Play<Action, State> {
    const failing = [...(this.script.failing ?? []), { commandClass, message }];
    return this.derive({ ...this.script, failing });
  }

  /** What is tested: steps that run one after another. */
  when(...steps: Step<Action>[]): Play<Action, State> {
    return this.amend(
      ({ assertions, racing }) => racing || assertions.length > 0,
      (act) => ({ when: [...act.when, ...flatten(steps)] }),
    );
  }

  /**
   * A `when` of two to five steps. The play must hold in every order, and with all sent at once. A
   * play may have at most 1,000 runs in all. `thenThrows` requires at least one error, and that all
   * fit.
   */
  race(...steps: Step<Action>[]): Play<Action, State> {
    return this.amend(
      ({ when }) => when.length > 0,
      () => ({ when: flatten(steps), racing: true }),
    );
  }

  /** Exactly these events, in this order. With no argument, none at all. */
  thenEvents(...expected: Expected[]): Play<Action, State> {
    return this.assert({ check: ({ events }) => messages.exactly('events', events, expected) });
  }

  /** These events among others, in any order. */
  thenContains(...expected: [Expected, ...Expected[]]): Play<Action, State> {
    return this.assert({ check: ({ events }) => messages.contains(events, expected) });
  }

  /** At least one event, and none but these. */
  thenOnly(...expected: [Expected, ...Expected[]]): Play<Action, State> {
    return this.assert({ check: ({ events }) => messages.only(events, expected) });
  }

  /** None of these events. */
  thenNone(...expected: [Expected, ...Expected[]]): Play<Action, State> {
    return this.assert({ check: ({ events }) => messages.none(events, expected) });
  }

  /** This many events, of one kind or in all. */
  thenCount(count: number, of?: EventClass | Expected): Play<Action, State> {
    return this.assert({ check: ({ events }) => messages.count(events, count, of) });
  }

  /**
   * Exactly these commands were sent or scheduled in turn, in this order. In a scenario, it sees
   * the commands that ran, then an `unschedule` for each cancelled deadline, and then a `schedule`
   * for each new one that still waits.
   */
  thenCommands(...expected: Expected[]): Play<Action, State> {
    return this.assert({
      check: ({ commands }) => messages.exactly('commands', commands, expected),
    });
  }

  /** Exactly these rows were added or changed, and those removed; in any order, by the fields given. */
  thenRows<Row>(
    readModel: ReadModel<Row>,
    written: readonly Fields<NoInfer<Row>>[],
    { removed = [] }: { readonly removed?: readonly Fields<NoInfer<Row>>[] } = {},
  ): Play<Action, State> {
    const key = readModel as ReadModel;
    return this.assert({
      readModel: key,
      needsProjection: true,
      check: (_, rows) => assertRows(rows.get(key), { written, removed }),
    });
  }

  /** The last step throws: an error of this class, or with this text or pattern in its message. */
  thenThrows(...expected: [ExpectedError, ...ExpectedError[]]): Play<Action, State> {
    return this.assert({ expectsError: true, check: (outcome) => assertError(outcome, expected) });
  }

  /** The last step returns this, compared by the fields given. */
  thenResult(expected: unknown): Play<Action, State> {
    return this.assert({ check: ({ result }) => assertFields('result', result, expected) });
  }

  /** The folds or the model are left in this state, compared by the fields given. */
  thenState(expected: Fields<State>): Play<Action, State> {
    return this.assert({ check: ({ state }) => assertFields('state', state, expected) });
  }

  /** An assertion of your own, which fails by throwing, rejecting or returning `false`. */
  thenAssert(assertion: (outcome: PlayOutcome<State>) => unknown): Play<Action, State> {
    return this.assert({
      needsProjection: true,
      check: (outcome) => assertion(outcome as PlayOutcome<State>),
    });
  }

  /** Runs the play. `await` calls this. */
  then<Passed = void, Failed = never>(
    passed?: ((value: void) => Passed | PromiseLike<Passed>) | null,
    failed?: ((reason: unknown) => Failed | PromiseLike<Failed>) | null,
  ): Promise<Passed | Failed> {
    this.stage.forgotten.delete(this);
    return performScript(this.stage, this.script).then(passed, failed);
  }

  private assert(assertion: Omit<Assertion, 'origin'>): Play<Action, State> {
    const origin = new Error();
    const play = this.amend(
      () => false,
      ({ assertions }) => ({ assertions: [...assertions, { ...assertion, origin }] }),
    );
    this.stage.forgotten.set(play, origin);
    return play;
  }

  private amend(
    isOver: (act: Act) => boolean,
    change: (act: Act) => Partial<Act>,
  ): Play<Action, State> {
    const acts = [...this.script.acts];
    const last = acts.at(-1) as Act;
    const act = isOver(last) ? { ...BLANK, context: last.context } : (acts.pop() as Act);
    return this.derive({ ...this.script, acts: [...acts, { ...act, ...change(act) }] });
  }

  private derive(script: Script): Play<Action, State> {
    this.stage.forgotten.delete(this);
    return new Play(this.stage, script);
  }
}

function flatten(steps: readonly unknown[]): object[] {
  return steps.flatMap((step) => {
    if (Array.isArray(step)) return flatten(step);
    if (Object(step) === step) return [step as object];
    throw new TypeError(`A step must be an event, a command or a function, not ${String(step)}.`);
  });
}
