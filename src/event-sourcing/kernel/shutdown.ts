import { Injectable } from '@nestjs/common';
import { MAX_TIMER_MS } from './option-rules.js';
import { ResolvedOptions } from './options.js';

/** The process stopped before a handler had finished. That counts as no attempt. */
export class Interrupted extends Error {
  constructor() {
    super('The process is stopping.');
  }
}

/** Tells background work that the process is stopping, and limits how long it may still take. */
@Injectable()
export class Shutdown {
  hasBegun = false;
  private isOverdue = false;
  private readonly interrupts = new Set<(error: Interrupted) => void>();

  constructor(private readonly options: ResolvedOptions) {}

  begin(): void {
    this.hasBegun = true;
    setTimeout(() => {
      this.isOverdue = true;
      for (const interrupt of this.interrupts) interrupt(new Interrupted());
    }, this.options.consumers.stopTimeoutMs).unref();
  }

  /**
   * Settles as `work` does. It rejects with `Interrupted` once a shutdown has waited long enough,
   * or with what `onTimeout` returns once `timeoutMs` have passed.
   */
  async limit<T>(work: () => Promise<T>, timeoutMs?: number, onTimeout?: () => Error): Promise<T> {
    if (this.isOverdue) throw new Interrupted();
    let interrupt: (error: Error) => void = () => undefined;
    const interrupted = new Promise<never>((_, reject) => (interrupt = reject));
    const ms = Math.min(timeoutMs ?? Infinity, MAX_TIMER_MS);
    const timer = onTimeout && setTimeout(() => interrupt(onTimeout()), ms);
    this.interrupts.add(interrupt);
    try {
      return await Promise.race([work(), interrupted]);
    } finally {
      clearTimeout(timer);
      this.interrupts.delete(interrupt);
    }
  }
}
