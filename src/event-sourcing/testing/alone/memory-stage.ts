import { AsyncResource } from 'node:async_hooks';
import { type MessageContext, runInContext } from '../../kernel/message-context.js';
import type { EventRecord } from '../../events/event-record.js';
import { metadataOf } from '../../events/metadata.js';
import { Effect } from '../../store/writer/write.js';
import { stampEvents } from '../../store/writer/stamp-events.js';
import { checkTime, START_OF_TESTS } from '../application/frozen-clock.js';
import { PredictableIds } from '../application/predictable-ids.js';
import { Play } from '../plays/play.js';
import { type Observed, type Run, SetTime } from '../plays/script.js';

/** The log of a play with no database. */
export interface MemoryLog {
  readonly records: readonly EventRecord[];
  readonly now: Date;
}

/** The one piece of code that a play with no application tests. */
export interface Subject<Action> {
  state?(log: MemoryLog): unknown;
  /** Gives the events and deadlines to store. */
  act?(action: Action, log: MemoryLog): Promise<Acted> | Acted;
  /** Like `act`, for a step that is a command. */
  handle?(command: object, log: MemoryLog): Promise<Acted> | Acted;
  /** Gives the commands and deadlines that follow from an event. */
  react?(record: EventRecord): Promise<readonly object[]>;
}

export interface Acted {
  readonly stored: readonly object[];
  readonly result?: unknown;
}

export function playAlone<Action, State>(subject: Subject<Action>): Play<Action, State> {
  const forgotten = new Set<PromiseLike<void>>();
  return new Play({
    run: (_script, work) => work(new MemoryRun(subject)),
    forgotten: {
      delete: (play) => forgotten.delete(play),
      // No `close` can report such a play, so it runs anyway: a failure is an unhandled rejection.
      set: (play) => {
        forgotten.add(play);
        queueMicrotask(() => process.nextTick(() => forgotten.has(play) && play.then()));
      },
    },
  });
}

/** Events pass through the writer's own encoding and limits, so they read back as from a database. */
class MemoryRun<Action> implements Run, MemoryLog {
  readonly records: EventRecord[] = [];
  now = new Date(START_OF_TESTS);
  private readonly commands: object[] = [];
  private readonly ids = new PredictableIds('eeeeeeee');

  constructor(private readonly subject: Subject<Action>) {}

  async append(stored: readonly object[], context: MessageContext = {}): Promise<void> {
    const metadata = metadataOf(context, context.correlationId ?? 'play');
    const tenant = typeof context.tenant === 'string' ? context.tenant : undefined;
    const caller = { context, tenant, metadata, resource: new AsyncResource('rollbook.play') };
    const events = stored.filter((one) => !(one instanceof Effect));
    const stamped = stampEvents(events, caller, this.records.length, this.now, this.ids, []);
    const records = stamped.map(({ record }) => record);
    this.records.push(...records);
    this.commands.push(...stored.filter((one) => one instanceof Effect));
    for (const record of records)
      this.commands.push(...((await this.subject.react?.(record)) ?? []));
  }

  async perform(step: object, context: MessageContext = {}): Promise<unknown> {
    if (step instanceof SetTime) return void (this.now = checkTime(step.time));
    const { subject } = this;
    const act =
      typeof step === 'function'
        ? subject.act?.bind(subject, step as Action)
        : subject.handle?.bind(subject, step);
    if (!act) {
      throw new TypeError(
        `${step.constructor.name} is not an event, and this play has no bus to send it to. Mark it with @DomainEvent, or use a Scenario.`,
      );
    }
    const acting = runInContext(context, () => act(this));
    // A decision is atomic, in a race too.
    const { stored, result } = 'stored' in acting ? acting : await acting;
    await this.append(stored, context);
    return result;
  }

  settle(): Promise<void> {
    return Promise.resolve();
  }

  watch(): Promise<() => Promise<Observed>> {
    const [known, sent] = [this.records.length, this.commands.length];
    return Promise.resolve(() =>
      Promise.resolve({
        records: this.records.slice(known),
        commands: this.commands.slice(sent),
        state: this.subject.state?.(this),
        rows: new Map(),
      }),
    );
  }
}
