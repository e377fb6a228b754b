export { listOf, nullable, oneOf, unionOf } from './composites.js';
export { IsValue } from './is-value.decorator.js';
export type { Composite, FieldShapes, Shape, ValueOf } from './shape.js';
export {
  typedId,
  ValueObject,
  valueType,
  type Value,
  type ValueBase,
  type ValueObjectOptions,
} from './value-type.js';
