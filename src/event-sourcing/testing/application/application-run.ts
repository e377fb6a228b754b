import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { TestingModule } from '@nestjs/testing';
import { DataSource } from 'typeorm';
import { ALL_TENANTS, type MessageContext, runInContext } from '../../kernel/message-context.js';
import type { EventRecord } from '../../events/event-record.js';
import { EventStore } from '../../store/event-store.js';
import {
  type Observed,
  type ReadModel,
  type RowChanges,
  type Run,
  SetTime,
} from '../plays/script.js';
import type { Activity } from './activity.js';
import type { FrozenClock } from './frozen-clock.js';
import { watchRows } from './row-changes.js';

/** One run of a play through the application's buses, writer and database. */
export class ApplicationRun implements Run {
  private readonly store: EventStore;
  private readonly ownSteps = new Set<object>();
  private stepCount = 0;

  constructor(
    private readonly module: TestingModule,
    private readonly activity: Activity,
    private readonly clock: FrozenClock,
    private readonly subject: unknown,
  ) {
    this.store = module.get(EventStore);
  }

  append(events: readonly object[], context?: MessageContext): Promise<unknown> {
    return this.inContext(context, () => this.store.append(events));
  }

  async perform(step: object, context?: MessageContext): Promise<unknown> {
    if (step instanceof SetTime) return this.clock.set(step.time);
    this.ownSteps.add(step);
    return await this.inContext(context, (): unknown => {
      if (typeof step === 'function') return (step as (subject: unknown) => unknown)(this.subject);
      // @QueryHandler marks a query's class with this key, which @nestjs/cqrs does not export.
      const isQuery = Reflect.hasMetadata('__query__', step.constructor);
      return isQuery
        ? this.module.get(QueryBus).execute(step)
        : this.module.get(CommandBus).execute(step);
    });
  }

  settle(): Promise<void> {
    return this.activity.settle();
  }

  async watch(readModels: readonly ReadModel[]): Promise<() => Promise<Observed>> {
    const after = await this.store.head();
    const deadlines = await this.activity.waiting.watch();
    const sent = this.activity.commands.length;
    const watches = new Map<ReadModel, () => Promise<RowChanges>>();
    for (const model of readModels)
      watches.set(model, await watchRows(this.module.get(DataSource), model));
    return async () => {
      const records: EventRecord[] = [];
      const added = runInContext({ tenant: ALL_TENANTS }, () => this.store.read([], { after }));
      for await (const record of added) records.push(record);
      const rows = new Map<ReadModel, RowChanges>();
      for (const [model, changes] of watches) rows.set(model, await changes());
      const commands = this.activity.commands.slice(sent).filter((one) => !this.ownSteps.has(one));
      commands.push(...(await deadlines()));
      return { records, commands, rows, state: undefined };
    };
  }

  private inContext<T>(context: MessageContext | undefined, work: () => T): T {
    const correlationId = `step-${++this.stepCount}`;
    return runInContext({ correlationId, ...context }, work);
  }
}
