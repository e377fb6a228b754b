import { Clock } from '../../kernel/clock.js';

/** A length of time. Its parts add up; a day has 24 hours. */
export type Duration = {
  readonly [Unit in 'days' | 'hours' | 'minutes' | 'seconds' | 'milliseconds']?: number;
};

export interface Deadlines {
  /** The time of the first deadline after `time`. */
  nextAfter(time: Date): Promise<Date | undefined>;
  settle(): Promise<void>;
}

export const START_OF_TESTS = '2030-01-01T00:00:00Z';

const UNIT_MS: Record<string, number> = {
  days: 86_400_000,
  hours: 3_600_000,
  minutes: 60_000,
  seconds: 1_000,
  milliseconds: 1,
};

export function checkTime(time: Date | string): Date {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) throw new RangeError(`"${String(time)}" is not a time.`);
  return date;
}

/** The clock of a scenario. It moves only when the test moves it. */
export class FrozenClock extends Clock {
  private time: Date;

  /** @internal */
  constructor(
    start: Date | string,
    private readonly deadlines: Deadlines,
  ) {
    super();
    this.time = checkTime(start);
  }

  now(): Date {
    return new Date(this.time);
  }

  /** Jumps to a time and fires nothing, as if the deadlines were late. */
  set(time: Date | string): void {
    this.time = checkTime(time);
  }

  /** Lets time pass. Each deadline on the way fires at its own time, and what it causes settles. */
  async advance(duration: Duration): Promise<void> {
    const end = checkTime(new Date(this.time.getTime() + millisecondsOf(duration)));
    await this.deadlines.settle();
    while (this.time < end) {
      const next = await this.deadlines.nextAfter(this.time);
      this.time = next && next < end ? next : end;
      await this.deadlines.settle();
    }
  }
}

function millisecondsOf(duration: Duration): number {
  const parts = Object.entries(duration).map(([unit, count]) => count * (UNIT_MS[unit] ?? NaN));
  if (parts.length > 0 && parts.every((part) => part >= 0))
    return parts.reduce((sum, part) => sum + part);
  throw new RangeError(
    `advance() takes a duration such as { hours: 2 }, in ${Object.keys(UNIT_MS).join(', ')}, and none below 0.`,
  );
}
