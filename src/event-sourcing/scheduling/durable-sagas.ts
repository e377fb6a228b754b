import { Injectable } from '@nestjs/common';
import {
  filter,
  fromEvent,
  lastValueFrom,
  map,
  type Observable,
  of,
  takeUntil,
  toArray,
} from 'rxjs';
import { DURABLE_SAGAS, type DurableSagaMark } from '../bus/delivery.js';
import { selectEvents } from '../bus/event-selection.js';
import { ConsumerCatalog } from '../consumers/consumer-catalog.js';
import type { DurableConsumer, DurableContext } from '../consumers/durable/durable-consumer.js';
import { sagaPropertiesOf } from '../database/internals/nest-metadata.js';
import { storedNamesOf } from '../events/event-query.js';
import { allEventTypes } from '../events/event-types.js';
import { Clock } from '../kernel/clock.js';
import { internalContext } from '../kernel/message-context.js';
import { Providers } from '../kernel/discovery.js';
import { type Change, CommandTable } from './command-table.js';
import { Dispatcher } from './dispatcher.js';
import { effectOf } from './schedule.js';

type SagaFunction = (events: Observable<object>) => Observable<unknown>;

/** Makes a consumer of each `@Saga` that is also `@Durable`. Its commands commit with its checkpoint. */
@Injectable()
export class DurableSagas {
  constructor(
    private readonly providers: Providers,
    private readonly catalog: ConsumerCatalog,
    private readonly table: CommandTable,
    private readonly dispatcher: Dispatcher,
    private readonly clock: Clock,
  ) {}

  register(): void {
    for (const { instance, mark } of this.providers.marked<DurableSagaMark[]>(DURABLE_SAGAS)) {
      for (const saga of mark) this.catalog.addDurable(this.consumerOf(instance, saga));
    }
  }

  private consumerOf(instance: object, mark: DurableSagaMark): DurableConsumer<Change> {
    const { name, property } = mark;
    const label = `${instance.constructor.name}.${String(property)}`;
    if (!sagaPropertiesOf(instance.constructor).includes(property)) {
      throw new Error(`${label} is @Durable, and also needs @Saga().`);
    }
    const saga = (Reflect.get(instance, property) as SagaFunction).bind(instance);
    // Only the saga's author can know its events: a branch may subscribe at any later time.
    const { events = allEventTypes().map(({ eventClass }) => eventClass) } = mark;
    if (!Array.isArray(events) || events.length === 0) {
      throw new Error(
        `${label} is @Durable, but reacts to no @DomainEvent class. Give its option "events" a list of them.`,
      );
    }
    const types = storedNamesOf(selectEvents(label, events));
    return {
      id: name,
      name,
      kind: 'saga',
      types,
      options: mark,
      handle: (context) => changesOf(saga, context),
      store: (tx, changes) => this.table.store(tx, changes, this.clock.now()),
      stored: () => this.dispatcher.announce(),
    };
  }
}

/** Feeds one event through a new subscription, and gathers all that comes out until it completes. */
function changesOf(saga: SagaFunction, { record, signal }: DurableContext): Promise<Change[]> {
  const { actor, correlationId = record.id } = internalContext();
  const origin = { tenant: record.tenant, actor, correlationId, causationId: record.id };
  const aborted = fromEvent(signal, 'abort').pipe(map(() => signal.throwIfAborted()));
  return lastValueFrom(
    saga(of(record.event)).pipe(
      // Nest ignores these too.
      filter((output): output is object => Boolean(output)),
      map((output) => ({ effect: effectOf(output), origin })),
      takeUntil(aborted),
      toArray(),
    ),
  );
}
