import { currentContext, type MessageContext, runInContext } from '../../kernel/message-context.js';
import { DomainError } from '../../kernel/refusals.js';
import { isEventClass } from '../../events/event-types.js';
import { describeError } from '../assertions/errors.js';
import { failureAt, PlayFailed } from './play-failed.js';
import { describeOrder, type Order, ordersOf } from './race-orders.js';
import type { Act, Assertion, PlayOutcome, Run, Script, Stage } from './script.js';

type Answers = Pick<PlayOutcome, 'result' | 'errors'>;

export async function performScript(stage: Stage, script: Script): Promise<void> {
  const { acts } = script;
  acts.forEach(checkComplete);
  for (const orders of ordersOf(acts)) {
    await stage.run(script, async (run) => {
      const places: string[] = [];
      for (const [index, act] of acts.entries()) {
        const order = orders[index] as Order;
        if (act.racing) places.push(`${describeOrder(order)}:`);
        const part = acts.length > 1 ? [`In part ${index + 1} of the play:`] : [];
        await performAct(run, act, order, [...places, ...part]);
      }
    });
  }
}

function checkComplete({ when, assertions }: Act): void {
  if (assertions.length === 0) {
    throw new PlayFailed(
      'This play asserts nothing. Follow each when() with thenEvents(), thenThrows() or another assertion.',
    );
  }
  if (when.length === 0)
    throw new PlayFailed('This play has no step in when(), so it tests nothing.');
}

async function performAct(
  run: Run,
  act: Act,
  order: Order,
  place: readonly string[],
): Promise<void> {
  const fail = ({ origin }: Assertion, message: string, cause?: unknown): PlayFailed =>
    failureAt(origin, [...place, message].join('\n'), cause);
  const first = act.assertions[0] as Assertion;
  const failIn =
    (part: string) =>
    (error: unknown): never => {
      throw fail(first, `${part} threw ${describeError(error)}`, error);
    };

  // What was given belongs to the scenario's tenant, so that a play can show what another one sees of it.
  const own: MessageContext['tenant'] = currentContext().tenant;
  const acting: MessageContext['tenant'] = act.context?.tenant;
  await inTurn(run, groupEvents(act.given), { tenant: own ?? acting }).catch(failIn('given()'));
  const observe = await run.watch(act.assertions.flatMap(({ readModel }) => readModel ?? []));
  const answering = act.racing ? race(run, act, order) : when(run, act);
  const answers = await answering.catch(failIn(act.racing ? 'race()' : 'when()'));
  const { rows, ...observed } = await observe();
  const outcome = { ...observed, ...answers, events: observed.records.map(({ event }) => event) };

  if (!act.assertions.some(({ expectsError }) => expectsError)) {
    // Somebody has to lose a race.
    const unexpected = answers.errors.filter(
      (error) => !act.racing || !(error instanceof DomainError),
    );
    if (unexpected.length > 0) failIn('when()')(unexpected[0]);
  }
  for (const assertion of act.assertions) {
    try {
      const check = (): unknown => assertion.check(outcome, rows);
      if ((await runInContext({ tenant: acting ?? own }, check)) === false)
        throw new PlayFailed('The assertion returned false.');
    } catch (error) {
      if (error instanceof PlayFailed) throw fail(assertion, error.message, error.cause);
      // A test runner shows its own errors best.
      throw place.length === 0 ? error : fail(assertion, describeError(error), error);
    }
  }
}

/** Only the last step may throw: an earlier error would let `thenThrows` pass for the wrong reason. */
async function when(run: Run, { when: steps, context }: Act): Promise<Answers> {
  const groups = groupEvents(steps);
  await inTurn(run, groups.slice(0, -1), context);
  const [answer] = await Promise.allSettled([take(run, groups.at(-1) as object, context)]);
  await run.settle();
  return { result: valueOf(answer), errors: errorsOf([answer]) };
}

async function race(run: Run, { when: steps, context }: Act, order: Order): Promise<Answers> {
  const start = (step: object): Promise<unknown> =>
    take(run, isEvent(step) ? [step] : step, context);
  let answers: PromiseSettledResult<unknown>[] = [];
  if (order === 'at once') {
    answers = await Promise.allSettled(steps.map(start));
  } else {
    for (const index of order)
      [answers[index]] = await Promise.allSettled([start(steps[index] as object)]);
  }
  await run.settle();
  return { result: answers.map(valueOf), errors: errorsOf(answers) };
}

async function inTurn(run: Run, steps: readonly object[], context?: MessageContext): Promise<void> {
  for (const step of steps) {
    await take(run, step, context);
    await run.settle();
  }
}

async function take(run: Run, step: object, context?: MessageContext): Promise<unknown> {
  return Array.isArray(step) ? run.append(step as object[], context) : run.perform(step, context);
}

/** Neighbouring events are one append, so that nothing reacts to half of a history. */
function groupEvents(steps: readonly object[]): object[] {
  const groups: object[] = [];
  for (const step of steps) {
    const last = groups.at(-1);
    if (!isEvent(step)) groups.push(step);
    else if (Array.isArray(last)) last.push(step);
    else groups.push([step]);
  }
  return groups;
}

function isEvent(step: object): boolean {
  return isEventClass(step.constructor);
}

function valueOf(answer: PromiseSettledResult<unknown>): unknown {
  return answer.status === 'fulfilled' ? answer.value : undefined;
}

function errorsOf(answers: readonly PromiseSettledResult<unknown>[]): unknown[] {
  return answers.flatMap((answer) =>
    answer.status === 'rejected' ? [answer.reason as unknown] : [],
  );
}
