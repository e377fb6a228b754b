import { Inject, Injectable } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import type { MiddlewareCommandBus } from '../bus/command-bus.js';
import { MessageRegistry } from '../bus/message-registry.js';
import { type CommandRetries, commandTypeNamed, type MessageType } from '../bus/message-names.js';
import { isEventClass } from '../events/event-types.js';
import { CrashGuard } from '../kernel/crash-guard.js';
import { messageOf, OutcomeUnknown, StoreUnavailable } from '../kernel/failures.js';
import { Interrupted, Shutdown } from '../kernel/shutdown.js';
import { replaceContext, SYSTEM, withClaim } from '../kernel/message-context.js';
import { Database } from '../database/database.js';
import { EventStore, listOfEvents } from '../store/event-store.js';
import { collectSubjects } from '../store/keys/sealed.js';
import { SubjectKeys } from '../store/keys/subject-keys.js';
import { dispatchSpan } from '../kernel/spans.js';
import { decodeCommand } from './command-codec.js';
import { CommandEndings, type Ending } from './command-endings.js';
import { CommandLeases, type Leased } from './command-leases.js';
import { CommandClaim } from './command-writes.js';
import { effectOf } from './schedule.js';
import { EXHAUSTED } from './stored-command.js';

/** Makes one attempt at a stored command, with no connection held. */
@Injectable()
export class CommandRunner {
  constructor(
    @Inject(CommandBus) private readonly bus: MiddlewareCommandBus,
    private readonly registry: MessageRegistry,
    private readonly endings: CommandEndings,
    private readonly database: Database,
    private readonly keys: SubjectKeys,
    private readonly leases: CommandLeases,
    private readonly store: EventStore,
    private readonly crashes: CrashGuard,
    private readonly shutdown: Shutdown,
  ) {}

  /** Whether Nest has bound the handlers. */
  get isReady(): boolean {
    return this.bus.isBound;
  }

  /** The commands that this process can run. */
  get runnable(): readonly MessageType[] {
    return this.isReady ? this.registry.handled('command') : [];
  }

  async attempt(leased: Leased): Promise<Ending> {
    const retries = commandTypeNamed(leased.name)?.retries ?? {};
    if (leased.code === EXHAUSTED) return this.callHook(leased, retries);
    const claim = new CommandClaim(leased.id);
    try {
      await this.guarded(leased, claim, retries, (command) => this.bus.execute(command));
      return this.endings.done(leased);
    } catch (error) {
      if (error instanceof Interrupted) return this.endings.interrupted(leased);
      const { consumers } = this.database.options;
      return this.endings.thrown(leased, error, {
        maxAttempts: retries.maxAttempts ?? consumers.maxAttempts,
        retryDelayMs: retries.retryDelayMs ?? consumers.retryDelayMs,
        // A command that has written has taken effect, so there is nothing to make up for.
        callsHook: Boolean(retries.onExhausted) && !leased.hasWritten && !claim.spent,
      });
    }
  }

  /** What the hook returns is the command's one write, so the writer stores it only once. */
  private async callHook(leased: Leased, retries: CommandRetries): Promise<Ending> {
    const failure = { error: leased.error ?? '', attempts: leased.attempts };
    const claim = new CommandClaim(leased.id);
    try {
      await this.guarded(leased, claim, retries, async (command) => {
        const outputs = listOfEvents(await retries.onExhausted?.(command as never, failure));
        if (outputs.length === 0) return;
        await this.store.append(
          outputs.map((one) => (isEventClass(one.constructor) ? one : effectOf(one))),
        );
      });
      const isOver = claim.spent || leased.hasWritten;
      return isOver ? this.endings.done(leased) : this.endings.failed(leased, failure.error);
    } catch (error) {
      if (error instanceof Interrupted) return this.endings.interrupted(leased);
      // The lease then runs out, and the hook is called again.
      if (error instanceof StoreUnavailable || error instanceof OutcomeUnknown) throw error;
      return this.endings.failed(
        leased,
        `onExhausted failed: ${messageOf(error)} The last attempt: ${failure.error}`,
      );
    }
  }

  private guarded(
    leased: Leased,
    claim: CommandClaim,
    { timeoutMs = this.database.options.commands.timeoutMs }: CommandRetries,
    handle: (command: object) => Promise<unknown>,
  ): Promise<unknown> {
    const tooLong = (): Error => new Error(`The handler did not finish within ${timeoutMs} ms.`);
    const work = (): Promise<unknown> =>
      dispatchSpan(leased, () => this.inContext(leased, claim, handle));
    return this.crashes.run(
      leased.deaths,
      (deaths) => this.leases.storeDeaths(leased, deaths),
      () => this.shutdown.limit(work, timeoutMs, tooLong),
    );
  }

  private async inContext(
    leased: Leased,
    claim: CommandClaim,
    handle: (command: object) => Promise<unknown>,
  ): Promise<unknown> {
    // Opened only now, so that an erasure counts up to the moment when the command runs.
    const sealed = { data: leased.payload, tenant: leased.context.tenant };
    const [{ data: payload } = sealed] = collectSubjects(sealed.data, new Set())
      ? await this.keys.open(this.database, [sealed])
      : [];
    const command = decodeCommand({ ...leased, payload });
    const { actor, correlationId, causationId, metadata, occurredAt } = leased.context;
    const context = {
      tenant: leased.context.tenant,
      actor,
      principal: SYSTEM,
      correlationId,
      causationId,
      metadata,
      occurredAt: occurredAt === undefined ? undefined : new Date(occurredAt),
      commandId: leased.id,
      dequeued: command,
    };
    return replaceContext(withClaim(context, CommandClaim, claim), () => handle(command));
  }
}
