export { listOf, nullable, oneOf, unionOf, withDefault } from './composites.js';
export { IsValue } from './is-value.decorator.js';
export type { Composite, Defaulted, FieldShapes, InputOf, Shape, ValueOf } from './shape.js';
export {
  typedId,
  ValueObject,
  valueType,
  type Value,
  type ValueBase,
  type ValueObjectOptions,
} from './value-type.js';
