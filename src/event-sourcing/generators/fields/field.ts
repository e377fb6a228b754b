export const PRIMITIVES = ['string', 'number', 'boolean', 'bigint', 'date'] as const;

export type Primitive = (typeof PRIMITIVES)[number];

export type FieldType =
  | { readonly kind: Primitive }
  | { readonly kind: 'list' | 'nullable'; readonly of: FieldType }
  | { readonly kind: 'enum'; readonly choices: readonly string[] }
  | { readonly kind: 'fields'; readonly fields: readonly Field[] }
  | { readonly kind: 'union'; readonly key: string; readonly variants: readonly Variant[] }
  | { readonly kind: 'value'; readonly name: string };

export interface Variant {
  readonly name: string;
  readonly fields: readonly Field[];
}

export interface Field {
  readonly name: string;
  readonly type: FieldType;
  /** The name of the tag that an event takes from it. */
  readonly tag?: string;
}

/** A request that cannot be met. Nothing has been written when it is thrown. */
export class CannotGenerate extends Error {
  readonly code = 'cannot_generate';
}

export function idField(subject: string): Field {
  return { name: `${subject}Id`, type: { kind: 'string' }, tag: subject };
}

/** The field that names the thing: the first one that gives a single tag. */
export function identityOf(fields: readonly Field[]): Field | undefined {
  return fields.find(({ tag, type }) => tag && type.kind !== 'list' && type.kind !== 'nullable');
}
