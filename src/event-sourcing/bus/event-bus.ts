import { Inject, Injectable, Logger, type Type } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import {
  AsyncContext,
  CommandBus,
  EventBus,
  EventsHandler,
  type IEvent,
  type IEventHandler,
  type ISaga,
  UnhandledExceptionBus,
  UnsupportedSagaScopeException,
} from '@nestjs/cqrs';
import { catchError, Observable, tap } from 'rxjs';
import { sagaPropertiesOf, wrapperOf } from '../database/internals/nest-metadata.js';
import {
  reactionContext,
  replaceContext,
  runInContext,
  SYSTEM,
} from '../kernel/message-context.js';
import { Providers } from '../kernel/discovery.js';
import { hasRecord } from '../events/event-record.js';
import { isEventClass, subtypesOf } from '../events/event-types.js';
import { type AppendedEvent, Effect } from '../store/writer/write.js';
import { WriterExtensions } from '../store/writer/writer-extensions.js';
import { DURABLE, durableSagasOf, INLINE } from './delivery.js';
import { eventClassesOf } from './event-selection.js';
import { MiddlewareChain } from './middleware.js';

function assertStored(event: IEvent): void {
  if (isEventClass(event.constructor) && !hasRecord(event)) {
    throw new Error(
      `${event.constructor.name} is a @DomainEvent, and publishing it would not store it. ` +
        'Return it from EventRepository.decide() or pass it to EventStore.append(); it is published after the commit.',
    );
  }
}

function assertNoEffect(output: unknown): void {
  if (output instanceof Effect) {
    throw new TypeError('Only a saga that is @Durable can emit schedule() or unschedule().');
  }
}

/** A saga acts for the application, not for whoever caused the event. */
function asSystem(events: Observable<IEvent>): Observable<IEvent> {
  return new Observable((saga) =>
    events.subscribe((event) => runInContext({ principal: SYSTEM }, () => saga.next(event))),
  );
}

/** Nest's EventBus, fed by the writer after each commit. */
@Injectable()
export class StoreEventBus extends EventBus {
  private readonly logger = new Logger(EventBus.name);
  private readonly chain: MiddlewareChain;

  // Without @Inject, the parameter would inherit the token of Nest's own at that index.
  constructor(
    commandBus: CommandBus,
    private readonly modules: ModuleRef,
    private readonly unhandled: UnhandledExceptionBus,
    @Inject(WriterExtensions) extensions: WriterExtensions,
    @Inject(Providers) providers: Providers,
  ) {
    super(commandBus, modules, unhandled);
    this.chain = new MiddlewareChain('event', providers);
    extensions.afterCommit.push(({ events }) => events.forEach((event) => this.deliver(event)));
  }

  override publish(event: IEvent, ...contexts: unknown[]): unknown {
    assertStored(event);
    return super.publish(event, ...(contexts as [unknown]));
  }

  override publishAll(events: IEvent[], ...contexts: unknown[]): unknown {
    events.forEach(assertStored);
    return super.publishAll(events, ...(contexts as [unknown]));
  }

  override register(...[handlers = []]: Parameters<EventBus['register']>): void {
    // Nest routes an event by an id that its class gets from @EventsHandler. The classes that only
    // @HandlesEvents chooses need theirs too, before any handler is bound.
    const classes = handlers.flatMap(({ instance }) => eventClassesOf(instance.constructor) ?? []);
    EventsHandler(...classes)(class {});
    super.register(handlers);
  }

  override bind(...[handler, id]: Parameters<EventBus['bind']>): void {
    const { constructor } = handler.instance as object;
    if (Reflect.hasMetadata(INLINE, constructor) || Reflect.hasMetadata(DURABLE, constructor))
      return;
    const own = handler.isDependencyTreeStatic()
      ? (handler.instance as IEventHandler)
      : this.perRequest(constructor as Type<IEventHandler>);
    const around = this.chain.around(own);
    if (around === own) return super.bind(handler, id);
    // Nest's log names the handler by its constructor.
    const instance = Object.assign(around, { constructor });
    super.bind(wrapperOf(instance), id);
  }

  /** Leaves out the sagas that are `@Durable`: a consumer feeds those. */
  override registerSagas(...[wrappers = []]: Parameters<EventBus['registerSagas']>): void {
    for (const wrapper of wrappers) {
      if (!wrapper.isDependencyTreeStatic()) throw new UnsupportedSagaScopeException();
      const { instance } = wrapper;
      const durable = durableSagasOf(instance.constructor).map(({ property }) => property);
      for (const property of sagaPropertiesOf(instance.constructor)) {
        if (durable.includes(property)) continue;
        const saga = (Reflect.get(instance, property) as ISaga).bind(instance);
        this.registerSaga(Object.defineProperty(saga, 'name', { value: String(property) }));
      }
    }
  }

  /**
   * Nest gives a subclass to the handlers of its parent only while no handler names the subclass.
   * A declared event always reaches them, and reaches each once.
   */
  protected override registerHandler(handler: Parameters<EventBus['bind']>[0]): void {
    const named = eventClassesOf((handler.instance as object).constructor) ?? [];
    const classes = named.flatMap((one) => [
      one,
      ...subtypesOf(one).map((type) => type.eventClass),
    ]);
    const ids = new Set(classes.map((one) => this.eventIdProvider.getEventId(one as Type<IEvent>)));
    for (const id of ids) this.bind(handler, id as string);
  }

  /** Nest lets a saga die at its first error. Here it is subscribed again. */
  protected override registerSaga(saga: ISaga): void {
    const survive = <T>(exception: unknown, again: Observable<T>): Observable<T> => {
      this.unhandled.publish({ cause: saga.name, exception });
      this.logger.error(`Saga "${saga.name}" has thrown.`, exception);
      return again;
    };
    super.registerSaga((events) =>
      saga(asSystem(events)).pipe(
        tap((output) => assertNoEffect(output)),
        catchError(survive),
      ),
    );
  }

  private perRequest(handlerClass: Type<IEventHandler>): IEventHandler {
    return {
      handle: async (event: IEvent): Promise<unknown> => {
        const { id } = AsyncContext.of(event) ?? new AsyncContext();
        return (await this.modules.resolve(handlerClass, id, { strict: false })).handle(event);
      },
    };
  }

  private deliver({ record, caller }: AppendedEvent): void {
    caller.resource.runInAsyncScope(() =>
      replaceContext(reactionContext(record, caller.context), () => this.publish(record.event)),
    );
  }
}
