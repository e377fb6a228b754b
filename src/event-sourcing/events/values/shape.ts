import { isISO8601 } from 'class-validator';
import { invalid, InvalidInput } from '../../kernel/refusals.js';
import { valueTypeOf } from '../value-types.js';

/** A shape made by `oneOf`, `listOf`, `nullable`, `unionOf` or `withDefault`. */
export class Composite<Content = unknown> {
  /** @param complete Adds to stored content the defaults that it lacks, if the shape has any. */
  constructor(
    readonly parse: (input: unknown, path: string) => Content,
    readonly complete?: (stored: unknown) => unknown,
  ) {}
}

/** A shape made by `withDefault`. */
export class Defaulted<Content = unknown> extends Composite<Content> {
  readonly hasDefault = true;
}

/**
 * What a value may hold: a primitive, a date, a value object, a composite, or named fields.
 *
 * A `Number` is finite. A `BigInt` also accepts a safe integer, or up to 1,000 digits as text. A
 * `Date` also accepts an ISO 8601 date, or a time with its offset. A value class also accepts its
 * content. An object must have exactly the fields named.
 */
export type Shape =
  | StringConstructor
  | NumberConstructor
  | BooleanConstructor
  | BigIntConstructor
  | DateConstructor
  | (new (content: never) => { equals(other: unknown): boolean })
  | Composite
  | FieldShapes;

/** A shape for each field. */
export interface FieldShapes {
  readonly [field: string]: Shape;
}

/** The type of what a shape describes. */
export type ValueOf<Of> = Of extends StringConstructor
  ? string
  : Of extends NumberConstructor
    ? number
    : Of extends BooleanConstructor
      ? boolean
      : Of extends BigIntConstructor
        ? bigint
        : Of extends DateConstructor
          ? Date
          : Of extends Composite<infer Content>
            ? Content
            : Of extends new (content: never) => infer Instance
              ? Instance
              : { readonly [Field in keyof Of]: ValueOf<Of[Field]> };

/** Like `ValueOf`, but the fields that have a default may be left out. */
export type InputOf<Of> = Of extends FieldShapes
  ? {
      readonly [Field in keyof Of as Of[Field] extends Defaulted ? never : Field]: InputOf<
        Of[Field]
      >;
    } & {
      readonly [Field in keyof Of as Of[Field] extends Defaulted ? Field : never]?: ValueOf<
        Of[Field]
      >;
    }
  : ValueOf<Of>;

const kindOf = (input: unknown): string => Object.prototype.toString.call(input).slice(8, -1);

function dateOf(input: unknown): Date | undefined {
  // A time with no offset would depend on the zone of the process.
  const isText =
    typeof input === 'string' &&
    /^\d{4}-\d\d-\d\d(T[\d:.]+(Z|[+-]\d\d:\d\d))?$/.test(input) &&
    isISO8601(input, { strict: true });
  const date = isText || kindOf(input) === 'Date' ? new Date(input as Date) : undefined;
  return date && !Number.isNaN(date.getTime()) ? date : undefined;
}

function bigintOf(input: unknown): bigint | undefined {
  if (typeof input === 'bigint') return input;
  const isWhole =
    typeof input === 'string' ? /^-?\d{1,1000}$/.test(input) : Number.isSafeInteger(input);
  return isWhole ? BigInt(input as string | number) : undefined;
}

// Each also takes the form that its values have in JSON.
const PRIMITIVES = new Map<unknown, [expected: string, read: (input: unknown) => unknown]>([
  [String, ['text', (input): unknown => (typeof input === 'string' ? input : undefined)]],
  [
    Number,
    [
      'a finite number',
      (input): unknown => (Number.isFinite(input) ? Number(input) + 0 : undefined),
    ],
  ],
  [
    Boolean,
    ['true or false', (input): unknown => (typeof input === 'boolean' ? input : undefined)],
  ],
  [BigInt, ['a whole number', bigintOf]],
  [Date, ['a date, or one in ISO 8601 with its offset', dateOf]],
]);

export function isFields(shape: Shape): shape is FieldShapes {
  return typeof shape === 'object' && !(shape instanceof Composite);
}

/** Gives a copy of `input` in this shape, or throws `InvalidInput`. `path` names it in errors. */
export function parse(shape: Shape, input: unknown, path: string): unknown {
  if (shape instanceof Composite) return shape.parse(input, path);
  if (isFields(shape)) return parseFields(shape, input, path);
  const primitive = PRIMITIVES.get(shape);
  if (!primitive) return parseValue(shape as new (content: unknown) => object, input, path);
  const [expected, read] = primitive;
  const value = read(input);
  if (value === undefined) throw invalid(path, `must be ${expected}`);
  return value;
}

function parseFields(shape: FieldShapes, input: unknown, path: string): object {
  if (kindOf(input) !== 'Object') throw invalid(path, 'must be an object');
  const fields = input as Record<string, unknown>;
  const unknown = Object.keys(fields).find((name) => !Object.hasOwn(shape, name));
  if (unknown !== undefined) throw invalid(`${path}.${unknown.slice(0, 100)}`, 'is not known');
  return Object.fromEntries(
    Object.entries(shape).map(([name, of]) => [name, parse(of, fields[name], `${path}.${name}`)]),
  );
}

function parseValue(type: new (content: unknown) => object, input: unknown, path: string): object {
  const name = valueTypeOf(type)?.name;
  if (name === undefined) {
    throw new TypeError(
      `The shape of ${path} is not known. Mark its class with @ValueObject(), and check for an import cycle.`,
    );
  }
  if (input instanceof type) return input;
  try {
    return new type(input);
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    // The value named itself by its type. Here it has a place.
    const place = (field: string): string =>
      field.startsWith(name) ? path + field.slice(name.length) : path;
    throw new InvalidInput(error.errors.map((one) => ({ ...one, field: place(one.field) })));
  }
}

/** Undefined for a shape with no default. It checks nothing, because stored content may have another shape. */
export function completionOf(shape: Shape): Composite['complete'] {
  if (shape instanceof Composite) return shape.complete;
  if (!isFields(shape)) return undefined;
  const fields = Object.entries(shape).flatMap(([name, of]) => {
    const complete = completionOf(of);
    return complete ? { name, complete } : [];
  });
  if (fields.length === 0) return undefined;
  return (stored) => {
    if (kindOf(stored) !== 'Object' || valueTypeOf((stored as object).constructor)) return stored;
    const content = { ...(stored as Record<string, unknown>) };
    for (const { name, complete } of fields) {
      const value = complete(content[name]);
      if (value !== undefined) content[name] = value;
    }
    return content;
  };
}
