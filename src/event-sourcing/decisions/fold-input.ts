import { TooLarge } from '../kernel/refusals.js';
import {
  type BoundFold,
  FoldsMissing,
  type FoldStates,
  type HistoryRequest,
} from '../store/writer/write.js';

/** The most folds that one decision may have, those in lists and behind `after` included. */
const MOST_FOLDS = 10_000;

/** What `after` returns: folds whose tags come from the state of others. */
export class DependentFolds<State = unknown> {
  /** Only carries the type. */
  declare readonly state: State;

  /** @internal */
  constructor(
    /** @internal */
    readonly source: FoldInput,
    /** @internal */
    readonly select: (state: never) => FoldInput | undefined,
  ) {}
}

/** What a decision can ask for: a bound fold, `after(…)`, or a list or an object of these. */
export type FoldInput =
  BoundFold | DependentFolds | readonly FoldInput[] | { readonly [name: string]: FoldInput };

/** What a `FoldInput` gives: its own shape, with a state in the place of each fold. */
export type StateOf<Input> =
  Input extends BoundFold<infer State>
    ? State
    : Input extends DependentFolds<infer State>
      ? State
      : Input extends readonly (infer Item)[]
        ? number extends Input['length']
          ? readonly StateOf<Item>[]
          : { readonly [Key in keyof Input]: StateOf<Input[Key]> }
        : Input extends object
          ? { readonly [Key in keyof Input]: StateOf<Input[Key]> }
          : undefined;

/**
 * Folds whose tags come from the state of `source`, with the same guarantee as all others: both
 * are read under the writer lock. `select` is pure and may run again. It may give `undefined`.
 */
export function after<const Source extends FoldInput, Selected extends FoldInput | undefined>(
  source: Source,
  select: (state: StateOf<Source>) => Selected,
): DependentFolds<StateOf<Selected>> {
  return new DependentFolds(source, select);
}

function isBound(input: object): input is BoundFold {
  return typeof (input as Partial<BoundFold>).apply === 'function' && 'criteria' in input;
}

/** One walk over an input, which puts states in the place of folds. */
class Walk {
  /** The folds whose states are not known. If there are any, the walk's result is incomplete. */
  readonly missing: BoundFold[] = [];
  readonly used: BoundFold[] = [];
  hasDependents = false;

  constructor(private readonly known: FoldStates | undefined) {}

  statesOf(input: unknown, name: string): unknown {
    if (typeof input !== 'object' || input === null) throw notAFold(input, name);
    if (isBound(input)) return this.stateOf(input);
    if (Array.isArray(input)) return input.map((item) => this.statesOf(item, name));
    if (input instanceof DependentFolds) {
      this.hasDependents = true;
      const missingBefore = this.missing.length;
      const source = this.statesOf(input.source, name);
      if (!this.known || this.missing.length > missingBefore) return undefined;
      const selected = input.select(source as never);
      return selected === undefined ? undefined : this.statesOf(selected, name);
    }
    if ('then' in input && typeof input.then === 'function') throw notAFold(input, name);
    const states: Record<string, unknown> = {};
    for (const key of Object.keys(input)) states[key] = this.statesOf(input[key as never], key);
    return states;
  }

  private stateOf(fold: BoundFold): unknown {
    if (this.used.push(fold) > MOST_FOLDS)
      throw new TooLarge(`A decision may have ${MOST_FOLDS} folds.`);
    if (this.known?.has(fold)) return this.known.stateOf(fold);
    this.missing.push(fold);
    return undefined;
  }
}

function notAFold(input: unknown, name: string): TypeError {
  if (typeof input === 'function' && 'tags' in input && Array.isArray(input.tags)) {
    const values = input.tags.length > 0 ? `{ ${input.tags.join(', ')} }` : '';
    return new TypeError(
      `The fold "${name}" was given without its tags. Call it: { ${name}: theFold(${values}) }.`,
    );
  }
  const what = typeof input === 'object' && input ? 'a promise' : String(input);
  return new TypeError(
    `"${name}" is not a fold, but ${what}. Give a fold with its tags, a list of such folds, or after().`,
  );
}

/** What must be read before the states of an input are known. Throws for what is no fold. */
export function historyRequestOf(input: object): HistoryRequest {
  if (typeof input !== 'object' || input === null || isBound(input)) {
    throw new TypeError(
      'Give the folds in an object, each under a name: { stock: stockOf({ item }) }.',
    );
  }
  const first = new Walk(undefined);
  first.statesOf(input, 'folds');
  if (!first.hasDependents) return { folds: first.missing };
  const missingFolds = (known: FoldStates): BoundFold[] => {
    const walk = new Walk(known);
    walk.statesOf(input, 'folds');
    return walk.missing;
  };
  return { folds: first.missing, missingFolds };
}

/** The states of an input, once all that its `historyRequestOf` asks for is known. */
export function statesOf(input: object, known: FoldStates): { states: unknown; used: BoundFold[] } {
  const walk = new Walk(known);
  const states = walk.statesOf(input, 'folds');
  if (walk.missing.length === 0) return { states, used: walk.used };
  throw new FoldsMissing();
}
