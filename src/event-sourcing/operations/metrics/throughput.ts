import { Injectable } from '@nestjs/common';
import { Clock } from '../../kernel/clock.js';
import { WriterExtensions } from '../../store/writer/writer-extensions.js';
import { LogIndex } from '../log/log-index.js';

export const MAX_MINUTES = 15;
const STEP_MS = 5_000;
const STEPS_A_MINUTE = 60_000 / STEP_MS;

interface Commits {
  batches: number;
  writes: number;
  lockWaitMs: number;
}

export interface ThroughputPoint {
  readonly at: Date;
  /** Of all instances. The other figures are this instance's. */
  readonly events: number;
  readonly writes: number;
  readonly batches: number;
  readonly meanBatchSize: number | null;
  readonly meanLockWaitMs: number | null;
}

/** What was written over the last minutes, in steps of five seconds. */
@Injectable()
export class Throughput {
  private readonly steps = new Map<number, Commits>();

  constructor(
    private readonly clock: Clock,
    private readonly index: LogIndex,
    extensions: WriterExtensions,
  ) {
    extensions.afterCommit.push(({ writes, lockWaitMs }) => {
      const step = this.currentStep();
      const commits = this.steps.get(step) ?? this.addStep(step);
      commits.batches += 1;
      commits.writes += writes;
      commits.lockWaitMs += lockWaitMs;
    });
  }

  /** Oldest first. The last point is the step that is still running. */
  async over(minutes: number): Promise<{ stepSeconds: number; points: ThroughputPoint[] }> {
    const count = minutes * STEPS_A_MINUTE;
    const first = this.currentStep() - count + 1;
    const times = Array.from({ length: count + 1 }, (_, n) => new Date((first + n) * STEP_MS));
    const positions = await this.index.positionsBefore(times);
    const points = times.slice(0, count).map((at, n) => {
      const { batches = 0, writes = 0, lockWaitMs = 0 } = this.steps.get(first + n) ?? {};
      const mean = (sum: number): number | null =>
        batches === 0 ? null : Number((sum / batches).toFixed(2));
      const events = Math.max(0, (positions[n + 1] ?? 0) - (positions[n] ?? 0));
      const means = { meanBatchSize: mean(writes), meanLockWaitMs: mean(lockWaitMs) };
      return { at, events, writes, batches, ...means };
    });
    return { stepSeconds: STEP_MS / 1000, points };
  }

  private currentStep(): number {
    return Math.floor(this.clock.now().getTime() / STEP_MS);
  }

  private addStep(step: number): Commits {
    for (const old of this.steps.keys()) {
      if (Math.abs(step - old) > MAX_MINUTES * STEPS_A_MINUTE) this.steps.delete(old);
    }
    const commits = { batches: 0, writes: 0, lockWaitMs: 0 };
    this.steps.set(step, commits);
    return commits;
  }
}
