import { Inject, Injectable } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import type { MiddlewareCommandBus } from '../bus/command-bus.js';
import { MessageRegistry } from '../bus/message-registry.js';
import type { MessageType } from '../bus/message-names.js';
import { replaceContext, SYSTEM, withClaim } from '../kernel/message-context.js';
import { Database } from '../database/database.js';
import { withTimeLimit } from '../database/time-limit.js';
import { collectSubjects } from '../store/keys/sealed.js';
import { SubjectKeys } from '../store/keys/subject-keys.js';
import { dispatchSpan } from '../kernel/spans.js';
import { decodeCommand } from './command-codec.js';
import { CommandEndings, type Ending } from './command-endings.js';
import type { Leased } from './command-leases.js';
import { CommandClaim } from './command-writes.js';

/** Makes one attempt at a stored command, with no connection held. */
@Injectable()
export class CommandRunner {
  constructor(
    @Inject(CommandBus) private readonly bus: MiddlewareCommandBus,
    private readonly registry: MessageRegistry,
    private readonly endings: CommandEndings,
    private readonly database: Database,
    private readonly keys: SubjectKeys,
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
    const { timeoutMs } = this.database.options.commands;
    try {
      const work = dispatchSpan(leased, () =>
        collectSubjects(leased.payload, new Set())
          ? this.executeSealed(leased)
          : this.execute(leased),
      );
      const tooLong = (): Error => new Error(`The handler did not finish within ${timeoutMs} ms.`);
      await withTimeLimit(work, timeoutMs, tooLong);
      return this.endings.done(leased);
    } catch (error) {
      return this.endings.thrown(leased, error);
    }
  }

  /** Opened only now, so that an erasure counts up to the moment when the command runs. */
  private async executeSealed(leased: Leased): Promise<unknown> {
    const sealed = { data: leased.payload };
    const [{ data } = sealed] = await this.keys.open(this.database, [sealed]);
    return this.execute({ ...leased, payload: data });
  }

  private execute(leased: Leased): Promise<unknown> {
    const command = decodeCommand(leased);
    const { actor, correlationId, causationId, metadata, occurredAt } = leased.context;
    const context = {
      actor,
      principal: SYSTEM,
      correlationId,
      causationId,
      metadata,
      occurredAt: occurredAt === undefined ? undefined : new Date(occurredAt),
      commandId: leased.id,
      dequeued: command,
    };
    return replaceContext(withClaim(context, CommandClaim, new CommandClaim(leased.id)), () =>
      this.bus.execute(command),
    );
  }
}
