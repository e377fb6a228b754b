import { Inject, Injectable, Logger } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { CommandBus, EventBus, type IEvent, type ISaga, UnhandledExceptionBus } from '@nestjs/cqrs';
import { catchError, type Observable } from 'rxjs';
import { reactionContext, replaceContext } from '../context/message-context.js';
import { hasRecord } from '../events/event-record.js';
import { isEventClass } from '../events/event-types.js';
import type { AppendedEvent } from '../store/writer/entry.js';
import { WriterExtensions } from '../store/writer/writer-extensions.js';
import { DURABLE, INLINE } from './delivery.js';

function assertStored(event: IEvent): void {
  if (isEventClass(event.constructor) && !hasRecord(event)) {
    throw new Error(
      `${event.constructor.name} is a @DomainEvent, and publishing it would not store it. ` +
        'Return it from EventRepository.decide() or pass it to EventStore.append(); it is published after the commit.',
    );
  }
}

/** Nest's EventBus, fed by the writer after each commit. */
@Injectable()
export class StoreEventBus extends EventBus {
  private readonly logger = new Logger(EventBus.name);

  // Without @Inject, the parameter would inherit the token of Nest's own at that index.
  constructor(
    commandBus: CommandBus,
    moduleRef: ModuleRef,
    private readonly unhandled: UnhandledExceptionBus,
    @Inject(WriterExtensions) extensions: WriterExtensions,
  ) {
    super(commandBus, moduleRef, unhandled);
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

  override bind(...[handler, id]: Parameters<EventBus['bind']>): void {
    const { constructor } = handler.instance as object;
    if (Reflect.hasMetadata(INLINE, constructor) || Reflect.hasMetadata(DURABLE, constructor))
      return;
    super.bind(handler, id);
  }

  /** Nest lets a saga die at its first error. Here it is subscribed again. */
  protected override registerSaga(saga: ISaga): void {
    const survive = <T>(exception: unknown, again: Observable<T>): Observable<T> => {
      this.unhandled.publish({ cause: saga.name, exception });
      this.logger.error(`Saga "${saga.name}" has thrown.`, exception);
      return again;
    };
    super.registerSaga((events) => saga(events).pipe(catchError(survive)));
  }

  private deliver({ record, caller }: AppendedEvent): void {
    caller.resource.runInAsyncScope(() =>
      replaceContext(reactionContext(record, caller.context), () => this.publish(record.event)),
    );
  }
}
