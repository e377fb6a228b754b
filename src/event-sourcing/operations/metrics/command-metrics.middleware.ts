import { Counter, Histogram } from 'prom-client';
import { nameOf } from '../../bus/message-names.js';
import { BusMiddleware, type Middleware } from '../../bus/middleware.js';
import { DomainError } from '../../kernel/refusals.js';
import { Metrics, SECONDS_BUCKETS } from './metrics.js';

type Outcome = 'ok' | 'refused' | 'failed';

interface Tally {
  readonly command: string;
  /** Since the last scrape. */
  readonly outcomes: Record<Outcome, number>;
  readonly duration: Histogram.Internal<'command'>;
}

/** Counts and times commands. It stands beside their promise, so it delays no answer. */
@BusMiddleware({ bus: 'command', order: -450 })
export class CommandMetricsMiddleware implements Middleware {
  private readonly tallies = new Map<unknown, Tally>();
  private readonly durations: Histogram<'command'>;

  constructor({ registry }: Metrics) {
    const counter: Counter = new Counter({
      name: 'rollbook_commands_total',
      help: 'Commands that this instance has run.',
      labelNames: ['command', 'outcome'],
      registers: [registry],
      collect: () => this.drainInto(counter),
    });
    this.durations = new Histogram({
      name: 'rollbook_command_duration_seconds',
      help: 'From sending a command to its answer.',
      labelNames: ['command'],
      buckets: SECONDS_BUCKETS,
      registers: [registry],
    });
  }

  handle(command: object, next: () => Promise<unknown>): Promise<unknown> {
    const { outcomes, duration } = this.tallies.get(command.constructor) ?? this.addTally(command);
    const started = performance.now();
    const end = (outcome: Outcome): void => {
      outcomes[outcome]++;
      duration.observe((performance.now() - started) / 1000);
    };
    const answer = next();
    answer.then(
      () => end('ok'),
      (error) => end(error instanceof DomainError ? 'refused' : 'failed'),
    );
    return answer;
  }

  private addTally({ constructor }: object): Tally {
    const command = nameOf(constructor);
    const outcomes = { ok: 0, refused: 0, failed: 0 };
    const tally = { command, outcomes, duration: this.durations.labels({ command }) };
    this.tallies.set(constructor, tally);
    return tally;
  }

  private drainInto(counter: Counter): void {
    for (const { command, outcomes } of this.tallies.values()) {
      for (const outcome of Object.keys(outcomes) as Outcome[]) {
        counter.inc({ command, outcome }, outcomes[outcome]);
        outcomes[outcome] = 0;
      }
    }
  }
}
