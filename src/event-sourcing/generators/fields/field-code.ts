import { kebabCase } from 'change-case';
import type { Field, FieldType, Primitive } from './field.js';

const CODE: Record<Primitive, { type: string; shape: string; sample: (name: string) => string }> = {
  string: {
    type: 'string',
    shape: 'String',
    sample: (name) => quote(`${kebabCase(name.replace(/(?<=.)Ids?$/, ''))}-1`),
  },
  number: { type: 'number', shape: 'Number', sample: () => '1' },
  boolean: { type: 'boolean', shape: 'Boolean', sample: () => 'true' },
  bigint: { type: 'bigint', shape: 'BigInt', sample: () => 'BigInt(1)' },
  date: { type: 'Date', shape: 'Date', sample: () => "new Date('2030-01-01')" },
};

export function quote(text: string): string {
  return /^[\w .:/-]*$/.test(text) ? `'${text}'` : JSON.stringify(text);
}

export function objectOf(entries: readonly string[]): string {
  return entries.length > 0 ? `{ ${entries.join(', ')} }` : '{}';
}

export function keyOf(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : quote(name);
}

/** `readonly name: Type` for each field. */
export function membersOf(fields: readonly Field[]): string[] {
  return fields.map(({ name, type }) => `readonly ${name}: ${typeOf(type)}`);
}

export function typeOf(type: FieldType): string {
  switch (type.kind) {
    case 'list': {
      const item = typeOf(type.of);
      return /^\w+$/.test(item) ? `readonly ${item}[]` : `readonly (${item})[]`;
    }
    case 'nullable':
      return `${typeOf(type.of)} | null`;
    case 'enum':
      return type.choices.map(quote).join(' | ');
    case 'fields':
      return `{ ${membersOf(type.fields).join('; ')} }`;
    case 'union':
      return type.variants
        .map(
          ({ name, fields }) =>
            `{ ${[`readonly ${type.key}: ${quote(name)}`, ...membersOf(fields)].join('; ')} }`,
        )
        .join(' | ');
    case 'value':
      return type.name;
    default:
      return CODE[type.kind].type;
  }
}

/** The argument of `valueType` or `@IsValue`. */
export function shapeOf(type: FieldType): string {
  switch (type.kind) {
    case 'list':
      return `listOf(${shapeOf(type.of)})`;
    case 'nullable':
      return `nullable(${shapeOf(type.of)})`;
    case 'enum':
      return `oneOf(${type.choices.map(quote).join(', ')})`;
    case 'fields':
      return objectOf(type.fields.map((field) => `${field.name}: ${shapeOf(field.type)}`));
    case 'union': {
      const variants = type.variants.map(
        ({ name, fields }) => `${keyOf(name)}: ${shapeOf({ kind: 'fields', fields })}`,
      );
      return `unionOf(${quote(type.key)}, ${objectOf(variants)})`;
    }
    case 'value':
      return type.name;
    default:
      return CODE[type.kind].shape;
  }
}

/** A value for a spec. It depends only on name and type, so a command and its event get the same. */
export function sampleOf(
  { name, type }: Field,
  contentOf: (valueClass: string) => FieldType,
): string {
  const entries = (fields: readonly Field[]): string[] =>
    fields.map((field) => `${field.name}: ${sampleOf(field, contentOf)}`);
  switch (type.kind) {
    case 'list':
      return `[${sampleOf({ name, type: type.of }, contentOf)}]`;
    case 'nullable':
      return sampleOf({ name, type: type.of }, contentOf);
    case 'enum':
      return quote(type.choices[0] ?? '');
    case 'fields':
      return objectOf(entries(type.fields));
    case 'union': {
      const { name: variant = '', fields = [] } = type.variants[0] ?? {};
      return objectOf([`${type.key}: ${quote(variant)}`, ...entries(fields)]);
    }
    case 'value':
      return `new ${type.name}(${sampleOf({ name, type: contentOf(type.name) }, contentOf)})`;
    default:
      return CODE[type.kind].sample(name);
  }
}
