import { types } from 'node:util';
import { deepFreeze } from '../events/deep-freeze.js';
import { mayHavePrivateFields, privateFieldsOf } from './private-fields.js';

type Read = () => readonly unknown[];

/**
 * The one value from which a fold starts for every tag. It is frozen all through, and the parts
 * that freezing cannot protect are watched, so that nothing is ever decided on a changed one.
 */
export class InitialState<State = unknown> {
  private readonly watched: { kind: string; read: Read; was: readonly unknown[] }[] = [];

  constructor(readonly value: State) {
    const parts = new Set<unknown>([value]);
    // The loop also visits what it adds. Unlike deepFreeze, it goes on inside a frozen object.
    for (const part of parts) {
      if (typeof part !== 'object' || part === null) continue;
      for (const inner of contentsOf(part)) parts.add(inner);
      const read = readerOfUnfreezable(part);
      if (!read) continue;
      const was = read();
      this.watched.push({ kind: part.constructor.name, read, was });
      for (const inner of was) parts.add(inner);
    }
    parts.forEach(deepFreeze);
  }

  assertUnchanged(): void {
    for (const { kind, read, was } of this.watched) {
      const now = read();
      if (now.length === was.length && now.every((one, at) => Object.is(one, was[at]))) continue;
      throw new TypeError(
        `A reducer or a decision changed the ${kind} in its fold's initial state, from which every tag starts. ` +
          `Make a new ${kind} instead.`,
      );
    }
  }
}

function contentsOf(part: object): unknown[] {
  if (ArrayBuffer.isView(part)) return [];
  if (types.isMap(part) || types.isSet(part)) return [...part.entries()].flat();
  const descriptors = Reflect.ownKeys(part).map((key) =>
    Object.getOwnPropertyDescriptor(part, key),
  );
  return descriptors.map((descriptor): unknown => descriptor?.value);
}

function readerOfUnfreezable(part: object): Read | undefined {
  if (types.isAnyArrayBuffer(part)) return () => [Buffer.from(part).toString('latin1')];
  if (ArrayBuffer.isView(part)) {
    return () => [Buffer.from(part.buffer, part.byteOffset, part.byteLength).toString('latin1')];
  }
  if (mayHavePrivateFields(part)) return () => privateFieldsOf(part);
  // deepFreeze hides the mutators of these, which it cannot do once they are frozen.
  if (!Object.isFrozen(part)) return undefined;
  if (types.isDate(part)) return () => [part.getTime()];
  return types.isMap(part) || types.isSet(part) ? () => contentsOf(part) : undefined;
}
