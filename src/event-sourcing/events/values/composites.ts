import { invalid } from '../../kernel/refusals.js';
import {
  completionOf,
  Composite,
  Defaulted,
  type FieldShapes,
  type InputOf,
  parse,
  type Shape,
  type ValueOf,
} from './shape.js';

const MOST_ITEMS = 10_000;

/** An enum: one of these values. For a TypeScript enum of strings, spread `Object.values(Enum)`. */
export function oneOf<const Choice extends string | number>(
  ...choices: readonly Choice[]
): Composite<Choice> {
  return new Composite((input, path) => {
    if (choices.includes(input as Choice)) return input as Choice;
    throw invalid(path, `must be one of ${choices.join(', ')}`);
  });
}

/** A list of up to 10,000 items. */
export function listOf<const Item extends Shape>(item: Item): Composite<readonly ValueOf<Item>[]> {
  const complete = completionOf(item);
  return new Composite(
    (input, path) => {
      if (!Array.isArray(input) || input.length > MOST_ITEMS) {
        throw invalid(path, `must be a list of at most ${MOST_ITEMS} items`);
      }
      return Array.from(
        input,
        (one, index) => parse(item, one, `${path}.${index}`) as ValueOf<Item>,
      );
    },
    complete && ((stored): unknown => (Array.isArray(stored) ? stored.map(complete) : stored)),
  );
}

/** The shape, or null. A field that is left out becomes null. */
export function nullable<const Of extends Shape>(shape: Of): Composite<ValueOf<Of> | null> {
  return new Composite(
    (input, path) =>
      input === null || input === undefined ? null : (parse(shape, input, path) as ValueOf<Of>),
    completionOf(shape),
  );
}

/** The shape, or `value` for a field that is left out, also in what was stored before the field existed. */
export function withDefault<const Of extends Shape>(
  shape: Of,
  value: InputOf<NoInfer<Of>>,
): Defaulted<ValueOf<Of>> {
  const fallback = parse(shape, value, 'default');
  const read = (input: unknown, path: string): ValueOf<Of> =>
    parse(shape, input === undefined ? fallback : input, path) as ValueOf<Of>;
  const complete = completionOf(shape) ?? ((stored): unknown => stored);
  return new Defaulted(read, (stored) =>
    stored === undefined ? read(fallback, 'default') : complete(stored),
  );
}

/** A tagged union: the field `key` names the variant, and the other fields are that variant's. */
export function unionOf<
  const Key extends string,
  const Variants extends Record<string, FieldShapes>,
>(
  key: Key,
  variants: Variants,
): Composite<
  {
    [Name in keyof Variants]: Readonly<Record<Key, Name>> & ValueOf<Variants[Name]>;
  }[keyof Variants]
> {
  const names = oneOf(...Object.keys(variants));
  const completions = new Map<unknown, Composite['complete']>(
    Object.entries(variants).map(([name, fields]) => [name, completionOf(fields)]),
  );
  const complete = (stored: unknown): unknown =>
    completions.get((stored as Record<string, unknown> | null)?.[key])?.(stored) ?? stored;
  return new Composite(
    (input, path) => {
      const name = names.parse((input as Record<string, unknown> | null)?.[key], `${path}.${key}`);
      return parse({ [key]: names, ...variants[name] }, input, path) as never;
    },
    [...completions.values()].some(Boolean) ? complete : undefined,
  );
}
