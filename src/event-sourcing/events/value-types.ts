/** How the instances of one value object's class are stored. */
export interface StoredValueType {
  readonly name: string;
  readonly valueClass: { readonly name: string };
  contentOf(value: object): unknown;
  /** It checks no rule: what was valid when it was stored must stay readable. */
  revive(content: unknown): object;
}

const byClass = new Map<unknown, StoredValueType>();
const byName = new Map<string, StoredValueType>();

export function declareValueType(type: StoredValueType, formerNames: readonly string[]): void {
  for (const name of [type.name, ...formerNames]) {
    const rival = byName.get(name)?.valueClass.name;
    if (rival !== undefined) {
      throw new Error(
        `${rival} and ${type.valueClass.name} both declare the value name "${name}". Give each class its own name.`,
      );
    }
    byName.set(name, type);
  }
  byClass.set(type.valueClass, type);
}

export function valueTypeOf(valueClass: unknown): StoredValueType | undefined {
  return byClass.get(valueClass);
}

export function reviveValue(name: string, content: unknown): object {
  const type = byName.get(name);
  if (type) return type.revive(content);
  throw new Error(
    `A stored value has the type "${name}", which no @ValueObject class declares. Import its class, or list the name in formerNames.`,
  );
}
