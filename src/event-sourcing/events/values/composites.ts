import { invalid } from '../../kernel/refusals.js';
import { Composite, type FieldShapes, parse, type Shape, type ValueOf } from './shape.js';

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
  return new Composite((input, path) => {
    if (!Array.isArray(input) || input.length > MOST_ITEMS) {
      throw invalid(path, `must be a list of at most ${MOST_ITEMS} items`);
    }
    return Array.from(input, (one, index) => parse(item, one, `${path}.${index}`) as ValueOf<Item>);
  });
}

/** The shape, or null. A field that is left out becomes null. */
export function nullable<const Of extends Shape>(shape: Of): Composite<ValueOf<Of> | null> {
  return new Composite((input, path) =>
    input === null || input === undefined ? null : (parse(shape, input, path) as ValueOf<Of>),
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
  return new Composite((input, path) => {
    const name = names.parse((input as Record<string, unknown> | null)?.[key], `${path}.${key}`);
    return parse({ [key]: names, ...variants[name] }, input, path) as never;
  });
}
