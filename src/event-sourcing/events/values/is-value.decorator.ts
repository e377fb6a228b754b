import { isDeepStrictEqual } from 'node:util';
import { Expose, Transform, Type } from 'class-transformer';
import { ValidateBy } from 'class-validator';
import { type FieldError, InvalidInput } from '../../kernel/refusals.js';
import { declareDefaults } from '../defaults.decorator.js';
import { toJson } from '../json-codec.js';
import { Defaulted, parse, type Shape } from './shape.js';

function attempt(
  shape: Shape,
  input: unknown,
  field: string,
): { value: unknown; error?: FieldError } {
  try {
    return { value: parse(shape, input, field) };
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    return { value: input, error: error.errors[0] };
  }
}

/**
 * A class-validator rule for a property of a command, a query, an event or a DTO: it holds this
 * shape. class-transformer, and so Nest's ValidationPipe, builds the value from plain JSON.
 */
export function IsValue(shape: Shape): (prototype: object, property: string) => void {
  return (prototype, property) => {
    const problemWith = (input: unknown): string | undefined => {
      const { value, error } = attempt(shape, input, property);
      if (error) return `${error.field} ${error.message}`;
      // Plain JSON would parse, but the handler would still get the plain JSON.
      const isBuilt = isDeepStrictEqual(toJson(value, property), toJson(input ?? null, property));
      return isBuilt ? undefined : `${property} must be built from its value classes, in full`;
    };
    if (shape instanceof Defaulted) {
      declareDefaults(prototype.constructor, { [property]: parse(shape, undefined, property) });
      // Otherwise class-transformer would pass over a field that is left out.
      Expose()(prototype, property);
    }
    // Without a type, class-transformer would call the value's constructor with no argument.
    Type(() => Object)(prototype, property);
    Transform(
      ({ obj }) => attempt(shape, (obj as Record<string, unknown>)[property], property).value,
      {
        toClassOnly: true,
      },
    )(prototype, property);
    ValidateBy({
      name: 'isValue',
      validator: {
        validate: (input) => problemWith(input) === undefined,
        defaultMessage: (args) => problemWith(args?.value) ?? '',
      },
    })(prototype, property);
  };
}
