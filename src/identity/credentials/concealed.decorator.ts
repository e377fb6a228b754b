/**
 * Keeps a `declare`d property's value beside its object instead of in it. What walks the fields of a
 * command (the request hash of an idempotency key, a queue, a log line) then never meets it.
 */
export function Concealed(): PropertyDecorator {
  return (prototype, name) => {
    const values = new WeakMap<object, unknown>();
    Object.defineProperty(prototype, name, {
      get(this: object) {
        return values.get(this);
      },
      set(this: object, value: unknown) {
        values.set(this, value);
      },
    });
  };
}
