import { getMetadataStorage } from 'class-validator';
import { defaultsOf } from '../events/defaults.decorator.js';
import type { JsonObject } from '../events/event-record.js';
import { fromJson } from '../events/json-codec.js';
import type { MessageClass } from './message-names.js';

type Rule = ReturnType<ReturnType<typeof getMetadataStorage>['getTargetValidationMetadatas']>[0];

const BY_TYPE: Record<string, JsonObject> = {
  String: { type: 'string' },
  Number: { type: 'number' },
  Boolean: { type: 'boolean' },
  Array: { type: 'array' },
  Date: { type: 'string', format: 'date-time' },
};

const BY_RULE: Record<string, (first: never, second: never) => object> = {
  isString: () => ({ type: 'string' }),
  isInt: () => ({ type: 'integer' }),
  isNumber: () => ({ type: 'number' }),
  isBoolean: () => ({ type: 'boolean' }),
  isArray: () => ({ type: 'array' }),
  isObject: () => ({ type: 'object' }),
  isDate: () => ({ type: 'string', format: 'date-time' }),
  isEmail: () => ({ type: 'string', format: 'email' }),
  isUuid: () => ({ type: 'string', format: 'uuid' }),
  isIn: (values: unknown[]) => ({ enum: values }),
  isEnum: (_entity: object, values: unknown[]) => ({ enum: values }),
  min: (minimum: number) => ({ minimum }),
  max: (maximum: number) => ({ maximum }),
  minLength: (minLength: number) => ({ minLength }),
  maxLength: (maxLength: number) => ({ maxLength }),
  isLength: (minLength: number, maxLength?: number) => ({ minLength, maxLength }),
  matches: (pattern: RegExp | string) => ({ pattern: new RegExp(pattern).source }),
  arrayMinSize: (minItems: number) => ({ minItems }),
  arrayMaxSize: (maxItems: number) => ({ maxItems }),
};

/** The class-validator rules of a class, by field. */
export function rulesOf(messageClass: MessageClass): Map<string, Rule[]> {
  const storage = getMetadataStorage();
  const rules = storage.getTargetValidationMetadatas(messageClass, '', true, false);
  return new Map(Object.entries(storage.groupByPropertyName(rules)));
}

function declaredTypeOf(messageClass: MessageClass, field: string): MessageClass | undefined {
  return Reflect.getMetadata('design:type', messageClass.prototype as object, field) as
    MessageClass | undefined;
}

/** Whether JSON holds the field as text and the class as a `Date`. */
export function isDateField(messageClass: MessageClass, field: string, rules: Rule[]): boolean {
  return (
    declaredTypeOf(messageClass, field)?.name === 'Date' ||
    rules.some(({ name, each }) => name === 'isDate' && !each)
  );
}

/** A JSON Schema from the declared types and the rules of class-validator. Custom rules add nothing to it. */
export function schemaOf(messageClass: MessageClass, outer: MessageClass[] = []): JsonObject {
  if (outer.includes(messageClass)) return { type: 'object' };
  const properties: Record<string, object> = {};
  const required: string[] = [];
  // The bus fills in only the message's own fields.
  const defaults = new Map(outer.length === 0 ? defaultsOf(messageClass) : []);
  for (const [field, rules] of rulesOf(messageClass)) {
    const declared = declaredTypeOf(messageClass, field);
    const isNested = declared && rulesOf(declared).size > 0;
    const base = isNested
      ? schemaOf(declared, [...outer, messageClass])
      : BY_TYPE[declared?.name ?? ''];
    const items = keywordsOf(rules.filter(({ each }) => each));
    const fallback = defaults.get(field);
    properties[field] = {
      ...base,
      ...keywordsOf(rules.filter(({ each }) => !each)),
      ...(Object.keys(items).length > 0 && { items }),
      ...(fallback !== undefined && { default: fromJson(fallback) }),
    };
    const optional = rules.some(({ type }) => /^(conditional|whitelist)Validation$/.test(type));
    if (!optional && fallback === undefined) required.push(field);
  }
  const schema = { type: 'object', properties, required, additionalProperties: false };
  return JSON.parse(JSON.stringify(schema, bigintAsText)) as JsonObject;
}

function keywordsOf(rules: readonly Rule[]): object {
  const keywords = {};
  for (const { name = '', constraints } of rules) {
    const [first, second] = (constraints as never[] | undefined) ?? [];
    Object.assign(keywords, BY_RULE[name]?.(first as never, second as never));
  }
  return keywords;
}

function bigintAsText(_key: string, value: unknown): unknown {
  return typeof value === 'bigint' ? value.toString() : value;
}
