import { CannotGenerate, type Field, type FieldType, PRIMITIVES, type Variant } from './field.js';

const MOST_FIELDS = 100;
const LONGEST_FIELD = 1_000;
const RESERVED = new Set(
  `arguments await break case catch class const constructor continue debugger default delete do else enum
   eval export extends false finally for function if implements import in instanceof interface let new null
   package private protected public return static super switch this throw true try typeof var void while
   with yield equals toJSON toString valueName`.split(/\s+/),
);

/** Reads `name:type` words. The syntax has no character that a shell treats specially. */
export function parseFields(words: readonly string[], separator = ':'): Field[] {
  if (words.length > MOST_FIELDS || words.some(({ length }) => length > LONGEST_FIELD)) {
    throw new CannotGenerate(
      `Give at most ${MOST_FIELDS} fields, of up to ${LONGEST_FIELD} characters each.`,
    );
  }
  const fields = words.map((word) => parseField(word, separator));
  assertDistinct(
    fields.map(({ name }) => name),
    'field',
  );
  assertDistinct(
    fields.flatMap(({ tag }) => tag ?? []),
    'tag',
  );
  return fields;
}

function parseField(word: string, separator: string): Field {
  const [name = '', ...rest] = word.split(separator);
  if (!/^[a-z][A-Za-z\d]{0,62}$/.test(name) || rest.length === 0) {
    throw new CannotGenerate(
      `"${word}" is not a field. Write a name in camelCase and a type, as in amount${separator}number.`,
    );
  }
  if (RESERVED.has(name))
    throw new CannotGenerate(`"${name}" is reserved. Give the field another name.`);
  const text = rest.join(separator).replace(/^id$/, 'tag:string');
  if (!text.startsWith('tag:')) return { name, type: parseType(text) };
  const type = parseType(text.slice('tag:'.length));
  if (!canTag(type)) {
    throw new CannotGenerate(
      `The tag "${name}" must be a string, a number, an enum or a value object, or a list of them.`,
    );
  }
  return { name, type, tag: name.replace(/(?<=.)Ids?$/, '') };
}

function canTag(type: FieldType, inList = false): boolean {
  if (type.kind === 'nullable') return !inList && canTag(type.of);
  if (type.kind === 'list') return !inList && canTag(type.of, true);
  return ['string', 'number', 'enum', 'value'].includes(type.kind);
}

function parseType(text: string): FieldType {
  const [head = '', ...tail] = text.split(':');
  const rest = tail.join(':');
  if (head === 'list' || head === 'nullable') return { kind: head, of: parseType(rest) };
  if (head === 'enum') return { kind: 'enum', choices: labels(rest.split(','), 'choice') };
  if (head === 'union') return { kind: 'union', key: 'kind', variants: parseVariants(rest) };
  if (text.endsWith('?')) return { kind: 'nullable', of: parseType(text.slice(0, -1)) };
  if (text.endsWith('[]')) return { kind: 'list', of: parseType(text.slice(0, -2)) };
  const primitive = PRIMITIVES.find((name) => name === text.toLowerCase());
  if (primitive) return { kind: primitive };
  if (/^[A-Z][A-Za-z\d]*$/.test(text)) return { kind: 'value', name: text };
  throw new CannotGenerate(
    `"${text}" is not a type. Use ${PRIMITIVES.join(', ')}, id, a value object's class, list:TYPE, nullable:TYPE, tag:TYPE, enum:a,b or union:a+field=TYPE,b.`,
  );
}

function parseVariants(text: string): Variant[] {
  const variants = text.split(',').map((variant) => {
    const [name = '', ...words] = variant.split('+');
    const nested = words.find((word) => /^kind=|[=:](enum|union|tag):|=id$/.test(word));
    if (nested) {
      throw new CannotGenerate(
        `A variant cannot have the field "${nested}". "kind" names the variant, and an enum or a union in it must be a value object.`,
      );
    }
    return { name, fields: parseFields(words, '=') };
  });
  labels(
    variants.map(({ name }) => name),
    'variant',
  );
  return variants;
}

function labels(names: string[], what: string): string[] {
  const bad = names.find((name) => !/^[A-Za-z\d][\w.-]*$/.test(name));
  if (bad !== undefined)
    throw new CannotGenerate(`The ${what} "${bad}" must be letters, digits and ". - _".`);
  assertDistinct(names, what);
  return names;
}

function assertDistinct(names: readonly string[], what: string): void {
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (twice) throw new CannotGenerate(`The ${what} "${twice}" is given twice.`);
}
