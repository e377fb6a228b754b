import { shapeOf } from '../fields/field-code.js';
import { CannotGenerate, type FieldType } from '../fields/field.js';
import type { Subject } from './subject.js';

/** With no field it holds text, and with the one field `value` it holds just that. */
export function valueObject(subject: Subject): void {
  const { name, kebab, fields } = subject;
  const [first] = fields;
  const isSingle = fields.length === 1 && first?.name === 'value';
  const content: FieldType = isSingle
    ? first.type
    : first
      ? { kind: 'fields', fields }
      : { kind: 'string' };
  const shape = shapeOf(content);
  if (shape.split(/\W+/).includes(name)) throw new CannotGenerate(`${name} cannot hold itself.`);
  const base =
    !first && name.endsWith('Id') ? `typedId('${kebab}')` : `valueType('${kebab}', ${shape})`;
  subject.write(
    'values',
    'value',
    `
@ValueObject()
export class ${name} extends ${base} {}`,
  );
  subject.write(
    'values',
    'value.spec',
    `
describe('${name}', () => {
  it('equals what is made from its JSON', () => {
    const value = ${subject.sample({ name: subject.camel, type: { kind: 'value', name } })};

    expect(${name}.from(value.toJSON()).equals(value)).toBe(true);
  });

  it('refuses content of another shape', () => {
    expect(() => ${name}.from(Symbol('other'))).toThrow(InvalidInput);
  });
});`,
  );
}
