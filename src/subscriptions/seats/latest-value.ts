import { isDeepStrictEqual } from 'node:util';

/** A stream that holds one value, so that a slow reader skips ahead and fills no memory. */
export class LatestValue<Value> implements AsyncIterableIterator<Value, undefined> {
  private latest?: Value;
  private taken?: Value;
  private ended = false;
  private wake?: () => void;

  constructor(private readonly onEnd: () => void) {}

  offer(value: Value): void {
    this.latest = value;
    this.wake?.();
  }

  async next(): Promise<IteratorResult<Value, undefined>> {
    while (!this.ended && isDeepStrictEqual(this.latest, this.taken)) {
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    if (this.ended) return { done: true, value: undefined };
    this.taken = this.latest;
    return { done: false, value: this.taken as Value };
  }

  // An async generator would not notice this until its next value.
  return(): Promise<IteratorResult<Value, undefined>> {
    if (!this.ended) this.onEnd();
    this.ended = true;
    this.wake?.();
    return Promise.resolve({ done: true, value: undefined });
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
