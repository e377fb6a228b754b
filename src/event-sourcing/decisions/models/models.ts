import { Injectable } from '@nestjs/common';
import { Clock } from '../../kernel/clock.js';
import { encodeEvent } from '../../events/event-codec.js';
import { isEventClass } from '../../events/event-types.js';
import type { TagValue } from '../../events/tags.js';
import { Mistakes } from '../../kernel/mistakes.js';
import { END_OF_LOG } from '../../store/reads/search.js';
import type { AppendResult } from '../../store/writer/write.js';
import { Writer } from '../../store/writer/writer.js';
import type { AsOf } from '../as-of.js';
import { type Fallback, fallbacksOf, warnOfCopies } from '../copied-fallbacks.js';
import {
  type Aggregate,
  type AggregateClass,
  AggregateNotFound,
  blankAggregate,
} from './aggregate.js';
import { ModelLoader } from './model-loader.js';
import { criteriaOfModel, mayMatch, onMethodsOf, progressOf } from './model-progress.js';
import { Model } from './model.js';

/**
 * Loads models and aggregates from the log, and saves what they record. `load` and `find` can take
 * a point in the past. Such a load uses no snapshot or closing event, and its model cannot be
 * saved.
 */
@Injectable()
export class Models {
  private readonly fallbacks = new WeakMap<object, readonly Fallback[]>();

  /** @internal */
  constructor(
    private readonly loader: ModelLoader,
    private readonly writer: Writer,
    private readonly clock: Clock,
    private readonly mistakes: Mistakes,
  ) {}

  /** Applies the events of the model's query that it has not seen yet. With `asOf` it cannot be saved. */
  load<Instance extends Model>(model: Instance, asOf?: AsOf): Promise<Instance>;
  /** The aggregate with this id. Throws `AggregateNotFound` if it has no event. */
  load<Instance extends Aggregate<TagValue>>(
    type: AggregateClass<Instance>,
    id: Instance['id'],
    asOf?: AsOf,
  ): Promise<Instance>;
  async load(subject: Model | AggregateClass, id?: TagValue | AsOf, asOf?: AsOf): Promise<Model> {
    if (subject instanceof Model) return this.loader.load(subject, id as AsOf | undefined);
    const found = await this.loader.find(subject, id as TagValue, asOf);
    if (!found) throw new AggregateNotFound(subject, id as TagValue);
    return found;
  }

  /** The aggregate with this id, if it exists. */
  find<Instance extends Aggregate<TagValue>>(
    type: AggregateClass<Instance>,
    id: Instance['id'],
    asOf?: AsOf,
  ): Promise<Instance | undefined> {
    return this.loader.find(type, id, asOf);
  }

  /** A new aggregate, with no read. If the id is taken, saving it is an `AppendConflict`. */
  create<Instance extends Aggregate<TagValue>>(
    type: new (id: never) => Instance,
    id: Instance['id'],
  ): Instance {
    const aggregate = blankAggregate(type, id) as Instance;
    progressOf(aggregate).clock = this.clock;
    return aggregate;
  }

  /**
   * Appends what the models recorded, all or nothing. It fails with `AppendConflict` if any of them
   * has missed an event, also one that recorded nothing.
   */
  save(...models: Model[]): Promise<AppendResult>;
  /** `reply` is added to the result, and kept for a repeat under an idempotency key. */
  save<Reply extends object>(
    models: readonly Model[],
    options: { readonly reply: Reply },
  ): Promise<AppendResult & Reply>;
  save(...args: unknown[]): Promise<AppendResult> {
    if (!Array.isArray(args[0])) return this.append([...new Set(args as Model[])]);
    const [models, options] = args as [Model[], { reply?: object } | undefined];
    return this.append([...new Set(models)], options?.reply);
  }

  private async append(models: readonly Model[], reply?: object): Promise<AppendResult> {
    models.forEach(assertSaveable);
    const progresses = models.map(progressOf);
    const events = progresses.flatMap(({ unsaved }) => unsaved);
    for (const model of models) this.warnOfCopies(model);
    const criteria = models.flatMap((model) =>
      criteriaOfModel(model).map((one) => ({ ...one, after: progressOf(model).position })),
    );
    for (const progress of progresses) progress.saving = true;
    try {
      const after = criteria.reduce((least, one) => Math.min(least, one.after), END_OF_LOG);
      const condition = { criteria, after };
      const decide = (): object[] => events;
      const result = await this.writer.write({ folds: [], condition, decide, reply: () => reply });
      markSaved(models, result.position);
      return result;
    } finally {
      for (const progress of progresses) progress.saving = false;
    }
  }

  private warnOfCopies(model: Model): void {
    const prototype = Reflect.getPrototypeOf(model) as object;
    const fallbacks = this.fallbacks.get(prototype) ?? fallbacksOf(onMethodsOf(prototype).events);
    this.fallbacks.set(prototype, fallbacks);
    const { position, unsaved } = progressOf(model);
    if (position > 0) warnOfCopies(this.mistakes, fallbacks, model, unsaved);
  }
}

function assertSaveable(model: Model): void {
  if (!(model instanceof Model)) {
    throw new TypeError('save() takes models. Append standalone events with EventStore.append().');
  }
  if (progressOf(model).isPast) {
    throw new Error(
      `This ${model.constructor.name} shows the past. To save, load it without asOf.`,
    );
  }
  if (progressOf(model).saving) {
    throw new Error(`This ${model.constructor.name} is already being saved. Await save() first.`);
  }
}

/** A model that has not seen its neighbours' events keeps its position, so its next save conflicts. */
function markSaved(models: readonly Model[], position: number): void {
  const saved = models.map((model) => progressOf(model).unsaved.splice(0));
  const headers = saved.map((events) =>
    models.length > 1
      ? events.filter((event) => isEventClass(event.constructor)).map((event) => encodeEvent(event))
      : [],
  );
  models.forEach((model, own) => {
    const progress = progressOf(model);
    const criteria = criteriaOfModel(model);
    progress.missedEvents = headers.some(
      (events, other) => other !== own && events.some((event) => mayMatch(criteria, event)),
    );
    if (!progress.missedEvents) progress.position = Math.max(progress.position, position);
  });
}
