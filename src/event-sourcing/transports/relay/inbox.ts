import { Injectable } from '@nestjs/common';
import { tenantKey } from '../../kernel/tenancy.js';
import { internalContext, replaceContext, SYSTEM } from '../../kernel/message-context.js';
import { invalid } from '../../kernel/refusals.js';
import { Database } from '../../database/database.js';
import { Providers } from '../../kernel/discovery.js';
import { LIMITS } from '../../events/limits.js';
import { checkStorable } from '../../events/storable-text.js';
import { CommandTable } from '../../scheduling/command-table.js';
import { Dispatcher } from '../../scheduling/dispatcher.js';
import { effectOf, type Schedule, type Unschedule } from '../../scheduling/schedule.js';
import { causedSpan } from '../../kernel/spans.js';
import { TenantGate } from '../../store/writer/tenant-gate.js';
import { checkCloudEvent, type CloudEvent } from './cloud-event.js';

type Commands = object | readonly object[] | undefined;

/** Says what an event of another system means here. */
export interface InboxTranslator {
  /** Gives commands, `schedule()`s or `unschedule()`s. It may run again, so it changes nothing itself. */
  translate(event: CloudEvent): Commands | Promise<Commands>;
}

/** `ignored`: no translator takes the event's type. */
export type InboxResult = 'accepted' | 'duplicate' | 'ignored';

/** The tenant, the source and the id share one B-tree entry. */
const MAX_TENANTS_SOURCE = 200;
const TRANSLATOR = Symbol('rollbook.inbox-translator');

/** Registers a provider as the {@link InboxTranslator} of some CloudEvents types. */
export function Translates(
  type: string,
  ...more: string[]
): (translatorClass: new (...args: never[]) => InboxTranslator) => void {
  return (translatorClass) => {
    Injectable()(translatorClass);
    Reflect.defineMetadata(TRANSLATOR, [type, ...more], translatorClass);
  };
}

/** Takes events from other systems. The commands for each `source` and `id` take effect once. */
@Injectable()
export class Inbox {
  private translators: { instance: InboxTranslator; mark: string[] }[] | undefined;

  /** @internal */
  constructor(
    private readonly database: Database,
    private readonly providers: Providers,
    private readonly table: CommandTable,
    private readonly dispatcher: Dispatcher,
    private readonly gate: TenantGate,
  ) {}

  /**
   * Answers once the event's id and its commands are committed. What is no CloudEvent is
   * `InvalidInput`. With `tenancy: true` the event is for the current tenant, or with none, for the
   * one that its attribute `tenant` names.
   *
   * Its `id`, `source` and `type` may each have 400 characters. The commands have the actor
   * `inbox`. With tenancy, the event is for the context's tenant, or else for the one in its
   * attribute `tenant`, and its `source` may have 200 characters.
   */
  async receive(candidate: unknown): Promise<InboxResult> {
    const event = checkCloudEvent(candidate);
    this.translators ??= this.providers.marked<string[], InboxTranslator>(TRANSLATOR);
    const translators = this.translators.filter(({ mark }) => mark.includes(event.type));
    if (translators.length === 0) return 'ignored';
    const tenant = this.tenantOf(event);
    const origin = {
      tenant,
      actor: 'inbox',
      correlationId: correlationIdOf(event) ?? this.database.options.ids.next(),
      causationId: event.id,
    };
    const accept = async (): Promise<InboxResult> => {
      const effects: (Schedule | Unschedule)[] = [];
      for (const { instance } of translators) {
        for (const output of [(await instance.translate(event)) ?? []].flat()) {
          effects.push(effectOf(output));
        }
      }
      const now = this.database.options.clock.now();
      const isNew = await this.table.transaction(async (tx) => {
        await this.gate.pass(tx, tenant);
        const inserted = await tx.query(
          `INSERT INTO ${this.database.schema}.inbox (source, id, received_at) VALUES ($1, $2, $3)
           ON CONFLICT DO NOTHING RETURNING id`,
          [tenantKey(tenant, event.source), event.id, now],
        );
        const changes = effects.map((effect) => ({ effect, origin }));
        if (inserted.length > 0) await this.table.store(tx, changes, now);
        else this.database.awaitStandbyAtCommit(tx);
        return inserted.length > 0;
      });
      if (isNew) this.dispatcher.announce();
      return isNew ? 'accepted' : 'duplicate';
    };
    const cause = { traceparent: event.traceparent };
    return replaceContext({ ...origin, principal: SYSTEM }, () =>
      causedSpan(`receive ${event.type}`, {}, cause, accept),
    );
  }

  private tenantOf(event: CloudEvent): string | undefined {
    const { tenant: current } = internalContext();
    const named = typeof current === 'string' ? current : (event.tenant as string | undefined);
    const tenant = this.database.options.tenancy.tenantOf({ tenant: named });
    if (tenant !== undefined && event.source.length > MAX_TENANTS_SOURCE) {
      throw invalid('source', `must have at most ${MAX_TENANTS_SOURCE} characters`);
    }
    return tenant;
  }
}

function correlationIdOf({ correlationid: id }: CloudEvent): string | undefined {
  const fits = typeof id === 'string' && id !== '' && id.length <= LIMITS.correlationIdLength;
  return fits ? checkStorable(id, 'correlationid') : undefined;
}
