import type { Claim } from '../../kernel/message-context.js';

/** Lets numbered callers through in the order of their numbers, however they arrive. */
export class Turnstile {
  private readonly early = new Map<number, () => void>();
  private halted: { from: number; error: unknown } | undefined;

  constructor(private next: number) {}

  /** Calls `enter` once all lower numbers have entered, and settles as its promise does. */
  pass<T>(number: number, enter: () => Promise<T>): Promise<T> {
    return new Promise<T>((resolve) => {
      const enterOrFail = async (): Promise<T> => {
        if (this.halted && number > this.halted.from) throw this.halted.error;
        return enter();
      };
      this.early.set(number, () => resolve(enterOrFail()));
      for (let open; (open = this.early.get(this.next)); this.next++) {
        this.early.delete(this.next);
        open();
      }
    });
  }

  /** Fails every caller after `number` that has not entered yet. */
  halt(number: number, error: unknown): void {
    if (!this.halted || number < this.halted.from) this.halted = { from: number, error };
  }
}

/** One numbered place in a lane. It covers one write. */
export class LanePlace implements Claim {
  /** The write that took this place. */
  write: Promise<unknown> | undefined;

  constructor(
    readonly lane: string,
    readonly sequence: number,
    readonly line: number | undefined,
    private readonly turnstile: Turnstile,
  ) {}

  spendOn<T>(enqueue: () => Promise<T>): Promise<T> {
    if (this.write) {
      return Promise.reject(
        new Error('A command in a lane may write once. Wrap its writes in transactional().'),
      );
    }
    const write = this.turnstile.pass(this.sequence, enqueue);
    this.write = write;
    return write;
  }
}
