import { Args, ID, type ReturnTypeFuncValue } from '@nestjs/graphql';

/** A required argument of type `ID`. */
export function Id(name: string): ParameterDecorator {
  return Args(name, { type: () => ID });
}

/** An argument that may be left out or null. Its parameter's type must include `null`. */
export function Optional(name: string, type: ReturnTypeFuncValue = String): ParameterDecorator {
  return Args(name, { type: () => type, nullable: true });
}
