import { registerEnumType } from '@nestjs/graphql';

/** An enum whose values are spelt as REST spells them. */
export function enumOf(name: string, values: readonly string[]): object {
  const members = Object.fromEntries(values.map((value) => [value, value]));
  registerEnumType(members, { name });
  return members;
}
