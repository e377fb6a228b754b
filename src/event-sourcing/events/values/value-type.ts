import { noteMistakes } from '../../kernel/mistakes.js';
import {
  assertParentheses,
  isSynchronous,
  NAMES,
  optionMistakes,
} from '../../kernel/option-rules.js';
import { invalid } from '../../kernel/refusals.js';
import { deepFreeze } from '../deep-freeze.js';
import type { JsonValue } from '../event-record.js';
import { declareValueType, valueTypeOf } from '../value-types.js';
import {
  completionOf,
  type FieldShapes,
  type InputOf,
  isFields,
  parse,
  type Shape,
  type ValueOf,
} from './shape.js';

/** What every value object can do. */
export interface Value<Name extends string = string> {
  /** Exists only for the compiler, which keeps two types with the same content apart by it. */
  readonly valueName?: Name;
  /** Whether the other is of the same class and has the same content. */
  equals(other: unknown): boolean;
  /** The content as plain JSON, which `from` takes back. */
  toJSON(): JsonValue;
  /** The content as text; this is what a tag gets. */
  toString(): string;
}

/** The class that a value object extends. Named fields become its own; any other content is `value`. */
export interface ValueBase<Name extends string, Of extends Shape> {
  new (
    content: ValueOf<Of> | InputOf<Of>,
  ): Value<Name> & (Of extends FieldShapes ? ValueOf<Of> : { readonly value: ValueOf<Of> });
  /** Like the constructor, for input of an unknown type, such as parsed JSON. */
  from<Instance>(this: new (content: never) => Instance, input: unknown): Instance;
}

const DEFINITION = Symbol('rollbook.value');
const RESERVED = ['equals', 'toJSON', 'toString', 'constructor', 'valueName'];

interface Definition {
  readonly name: string;
  readonly hasFields: boolean;
  readonly complete: ((stored: unknown) => unknown) | undefined;
}

function fill(target: object, content: unknown, hasFields: boolean): object {
  return deepFreeze(Object.assign(target, hasFields ? content : { value: content }));
}

function contentOf(value: object, hasFields: boolean): unknown {
  return hasFields ? { ...value } : (value as { value: unknown }).value;
}

/** Keys are sorted, so that a value stored before its fields were reordered has the same text. */
function textOf(content: unknown): string {
  return JSON.stringify(content, (_key, part: unknown) => {
    if (typeof part === 'bigint') return part.toString();
    if (typeof part !== 'object' || part === null || Array.isArray(part)) return part;
    return Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

/**
 * The base class of an immutable value. The name is what is stored. `check` returns true, or what
 * is wrong, such as "must not be negative".
 */
export function valueType<const Name extends string, const Of extends Shape>(
  name: Name,
  shape: Of,
  check?: (content: ValueOf<Of>) => boolean | string,
): ValueBase<Name, Of> {
  if (!/^[A-Za-z][\w.-]{0,99}$/.test(name)) {
    throw new Error(
      `The value name "${name}" must start with a letter and hold up to 100 letters, digits and ". - _".`,
    );
  }
  if (check && !isSynchronous(check)) {
    noteMistakes([`The check of the value "${name}" must be a function that is not async.`]);
  }
  const hasFields = isFields(shape);
  const reserved = hasFields && RESERVED.find((field) => Object.hasOwn(shape, field));
  if (reserved) throw new Error(`The value "${name}" cannot have a field named "${reserved}".`);

  class Base implements Value {
    static readonly [DEFINITION]: Definition = { name, hasFields, complete: completionOf(shape) };

    constructor(input: unknown) {
      if (!valueTypeOf(new.target)) {
        throw new TypeError(`${new.target.name} needs @ValueObject(), or it cannot be stored.`);
      }
      const content = parse(shape, input, name) as ValueOf<Of>;
      const verdict = check?.(content) ?? !check;
      if (verdict !== true) throw invalid(name, verdict || 'is not valid');
      fill(this, content, hasFields);
    }

    static from(input: unknown): Base {
      return input instanceof this ? input : new this(input);
    }

    equals(other: unknown): boolean {
      return (
        (other as object | null)?.constructor === this.constructor && textOf(this) === textOf(other)
      );
    }

    toJSON(): JsonValue {
      return JSON.parse(textOf(contentOf(this, hasFields))) as JsonValue;
    }

    toString(): string {
      const json = this.toJSON();
      return typeof json === 'string' ? json : JSON.stringify(json);
    }
  }
  return Base as unknown as ValueBase<Name, Of>;
}

/** The base class of an id: text that matches `pattern`; by default 1 to 200 characters with no white space. */
export function typedId<const Name extends string>(
  name: Name,
  pattern?: RegExp,
): ValueBase<Name, StringConstructor> {
  return valueType(name, String, (text) =>
    pattern
      ? text.search(pattern) >= 0 || `must match ${String(pattern)}`
      : /^[^\s\p{C}]{1,200}$/u.test(text) || 'must be 1 to 200 characters with no white space',
  );
}

/** Options of `@ValueObject`. */
export interface ValueObjectOptions {
  /** Names under which values of this class were stored before. */
  readonly formerNames?: readonly string[];
}

/** Declares a class that extends `valueType()` or `typedId()`, so that stored values come back as it. */
export function ValueObject(
  options: ValueObjectOptions = {},
): (valueClass: new (content: never) => Value) => void {
  assertParentheses('ValueObject', options);
  const { formerNames = [] } = options;
  return (valueClass) => {
    noteMistakes(
      optionMistakes(`@ValueObject on ${valueClass.name}`, options, { formerNames: NAMES }),
    );
    const definition = (valueClass as { [DEFINITION]?: Definition })[DEFINITION];
    if (!definition)
      throw new TypeError(`${valueClass.name} must extend valueType() or typedId().`);
    const { name, hasFields, complete } = definition;
    const blank = (): object => Object.create(valueClass.prototype as object) as object;
    declareValueType(
      {
        name,
        valueClass,
        contentOf: (value) => contentOf(value, hasFields),
        revive: (content) => fill(blank(), complete ? complete(content) : content, hasFields),
      },
      formerNames,
    );
  };
}
