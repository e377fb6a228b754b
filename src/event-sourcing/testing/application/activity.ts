import { setImmediate } from 'node:timers/promises';
import { CommandBus, UnhandledExceptionBus } from '@nestjs/cqrs';
import type { TestingModule } from '@nestjs/testing';
import { Checkpoints } from '../../consumers/checkpoints/checkpoints.js';
import { ConsumerCatalog } from '../../consumers/consumer-catalog.js';
import { Consumers } from '../../consumers/consumers.js';
import { ConsumerFailed } from '../../consumers/errors.js';
import { Clock } from '../../kernel/clock.js';
import { Database } from '../../database/database.js';
import { Providers } from '../../kernel/discovery.js';
import { FinalFailure } from '../../kernel/failures.js';
import { internalContext } from '../../kernel/message-context.js';
import { DomainError } from '../../kernel/refusals.js';
import { ScheduledCommands } from '../../scheduling/scheduled-commands.js';
import type { ForcedFailure } from '../plays/script.js';
import { type Backlog, findBacklog } from './backlog.js';
import { WaitingCommands } from './waiting-commands.js';

type Method = (...args: unknown[]) => unknown;

const MOST_ROUNDS = 1_000;

/** Follows what an application does by itself, so that a test can wait until all of it is done. */
export class Activity {
  /** Every command that has reached the bus. */
  readonly commands: object[] = [];
  readonly waiting: WaitingCommands;
  private readonly scheduled: ScheduledCommands;
  private readonly running = new Set<Promise<unknown>>();
  private readonly failures: unknown[] = [];
  private readonly consumers: Consumers;
  private readonly backlog: () => Promise<Backlog>;
  private forced: readonly ForcedFailure[] = [];
  private starts = 0;

  constructor(module: TestingModule) {
    this.consumers = module.get(Consumers);
    this.scheduled = module.get(ScheduledCommands);
    const [database, clock] = [module.get(Database), module.get(Clock)];
    const [checkpoints, catalog] = [module.get(Checkpoints), module.get(ConsumerCatalog)];
    this.backlog = () => findBacklog(database, checkpoints, catalog.all, clock.now());
    this.waiting = new WaitingCommands(database, clock);
    this.follow(module.get(CommandBus), 'execute', (command) => {
      this.commands.push(command as object);
      const forced = this.forced.find(({ commandClass }) => command instanceof commandClass);
      // No test waits for the pauses between attempts, so the first one is the last.
      if (forced && internalContext().dequeued === command) throw new FinalFailure(forced.message);
    });
    // Nest awaits no event handler, and does not export the key that marks them.
    for (const { instance } of module.get(Providers).marked('__eventsHandler__')) {
      this.follow(instance, 'handle');
    }
    module.get(UnhandledExceptionBus).subscribe(({ exception }) => {
      if (!(exception instanceof DomainError)) this.failures.push(exception);
    });
  }

  /** Runs background work until none is left, and throws the first failure in it. */
  async settle(): Promise<void> {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      await this.quiet();
      const starts = this.starts;
      const { behind, due, failing } = await this.backlog();
      if (failing) await this.assertNoneFailed();
      const consumed = behind && (await this.consumers.catchUp());
      const dispatched = due && (await this.scheduled.runDue());
      if (this.failures.length > 0) throw this.failures.splice(0)[0];
      if (dispatched) await this.waiting.assertNoneFailed(this.forced.map((one) => one.message));
      if (!consumed && !dispatched && starts === this.starts) return;
    }
    throw new Error(
      `The application is still busy after ${MOST_ROUNDS} rounds. Do handlers or sagas set each other off for ever?`,
    );
  }

  /** Lets the last play's work end, and forgets it. */
  async restart(forced: readonly ForcedFailure[] = []): Promise<void> {
    await this.quiet();
    this.forced = forced;
    this.commands.length = 0;
    this.failures.length = 0;
  }

  private async quiet(): Promise<void> {
    do {
      await Promise.allSettled(this.running);
      await setImmediate();
    } while (this.running.size > 0);
  }

  private async assertNoneFailed(): Promise<void> {
    for (const { name, failure, parked } of await this.consumers.list()) {
      const [first] = parked > 0 ? await this.consumers.parked(name) : [failure];
      if (first)
        throw new ConsumerFailed(
          `Consumer "${name}" failed at ${first.eventType ?? 'its start'}: ${first.error}`,
        );
    }
  }

  private follow(target: object, name: string, note?: Method): void {
    const methods = target as Record<string, Method>;
    const original = methods[name]?.bind(target) as Method;
    methods[name] = (...args) => {
      note?.(...args);
      this.starts++;
      const result = original(...args);
      const done: Promise<unknown> = Promise.allSettled([result]).then(() =>
        this.running.delete(done),
      );
      this.running.add(done);
      return result;
    };
  }
}
