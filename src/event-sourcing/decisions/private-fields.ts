import { type Runtime, Session } from 'node:inspector';
import { runInThisContext } from 'node:vm';

// No reflection reaches #private fields, and freezing does not protect them. V8's inspector can
// read them. It answers at once within the process, and opens no port.

const SLOT = 'globalThis[Symbol.for("rollbook.inspected")]';

interface Slot {
  object?: object;
  values?: unknown[];
}

/** False is certain: a class has private fields only if its source has a `#`. */
export function mayHavePrivateFields(object: object): boolean {
  for (let type: unknown = object.constructor; type; type = Reflect.getPrototypeOf(type)) {
    if (typeof type !== 'function') return false;
    if (Function.prototype.toString.call(type).includes('#')) return true;
  }
  return false;
}

/** The values of an object's `#private` fields. It takes a fraction of a millisecond. */
export function privateFieldsOf(object: object): unknown[] {
  const session = new Session();
  const slot = runInThisContext(`${SLOT} = {}`) as Slot;
  slot.object = object;
  session.connect();
  try {
    const { result } = ask<Runtime.EvaluateReturnType>(session, 'Runtime.evaluate', {
      expression: `${SLOT}.object`,
    });
    const { privateProperties = [] } = ask<{ privateProperties?: Runtime.PropertyDescriptor[] }>(
      session,
      'Runtime.getProperties',
      { objectId: result.objectId, ownProperties: true },
    );
    ask(session, 'Runtime.callFunctionOn', {
      objectId: result.objectId,
      functionDeclaration: `(...values) => void (${SLOT}.values = values)`,
      arguments: privateProperties.flatMap(({ value }) => value ?? []),
    });
    return slot.values ?? [];
  } finally {
    session.disconnect();
    runInThisContext(`delete ${SLOT}`);
  }
}

function ask<Answer>(session: Session, method: string, parameters: object): Answer {
  let outcome: { error: Error | null; answer?: object } | undefined;
  session.post(method, parameters, (error, answer) => (outcome = { error, answer }));
  if (outcome?.error) throw outcome.error;
  return outcome?.answer as Answer;
}
