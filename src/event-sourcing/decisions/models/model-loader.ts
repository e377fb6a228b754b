import { Injectable } from '@nestjs/common';
import { Clock } from '../../kernel/clock.js';
import { decodeEvent } from '../../events/event-codec.js';
import type { EventQuery } from '../../events/event-query.js';
import type { StoredEvent } from '../../events/event-record.js';
import type { TagValue } from '../../events/tags.js';
import { EventReader } from '../../store/reads/event-reader.js';
import { type AsOf, checkAsOf, isWithin } from '../as-of.js';
import { familyOf } from './aggregate-families.js';
import { Aggregate, type AggregateClass, aggregateQuery, blankAggregate } from './aggregate.js';
import { closingCriteriaOf } from './closing-events.js';
import { criteriaOfModel, progressOf, replayOn } from './model-progress.js';
import type { Model } from './model.js';
import { snapshotPolicyOf } from './snapshots/snapshot.decorator.js';
import { Snapshots } from './snapshots/snapshots.js';

/** Brings models up to date: from a snapshot or a closing event, whichever is later. */
@Injectable()
export class ModelLoader {
  constructor(
    private readonly reader: EventReader,
    private readonly snapshots: Snapshots,
    private readonly clock: Clock,
  ) {}

  async load<Instance extends Model>(model: Instance, asOf?: AsOf): Promise<Instance> {
    const progress = progressOf(model);
    if (progress.isPast) {
      throw new Error(`This ${model.constructor.name} shows the past. Load a new one.`);
    }
    if (progress.unsaved.length > 0) {
      throw new Error(`This ${model.constructor.name} has unsaved events. Load a new one.`);
    }
    progress.clock = this.clock;
    const query = criteriaOfModel(model);
    const isBlank = progress.position === 0 && progress.count === 0;
    if (progress.missedEvents) {
      throw new Error(
        `This ${model.constructor.name} was saved with events that it did not record. Load a new one.`,
      );
    }
    if (asOf !== undefined) {
      if (isBlank) return this.loadPast(model, asOf);
      throw new Error(`This ${model.constructor.name} is already loaded. Give asOf a new one.`);
    }
    const closing = isBlank ? closingCriteriaOf(model) : [];
    const start = closing.length > 0 ? ((await this.edge(closing, true))?.position ?? 0) : 0;
    const policy = isBlank ? snapshotPolicyOf(model) : undefined;
    const slot = policy && (await this.snapshots.restore(model, policy, start));
    if (progress.position < start) {
      progress.position = start - 1;
      if (model instanceof Aggregate) {
        progress.count = await this.reader.count(query, { before: start });
      }
    }
    const known = progress.count;
    const unseen = { after: progress.position, sealed: true };
    for await (const stored of this.reader.readStored(query, unseen)) {
      replayOn(model, stored);
    }
    if (slot && progress.count - known >= slot.policy.every) await this.snapshots.keep(model, slot);
    return model;
  }

  async find<Instance extends Aggregate<TagValue>>(
    type: AggregateClass<Instance>,
    id: Instance['id'],
    asOf?: AsOf,
  ): Promise<Instance | undefined> {
    let first: object | undefined;
    if (familyOf(type).subtypes.length > 0) {
      const stored = await this.edge(aggregateQuery(type, id), false);
      if (!stored) return undefined;
      first = decodeEvent(stored).event;
    }
    const aggregate = blankAggregate(type, id, first);
    return aggregate && (await this.load(aggregate, asOf)).version > 0 ? aggregate : undefined;
  }

  /** A snapshot or a closing event may sum up events that do not count, so it uses neither. */
  private async loadPast<Instance extends Model>(model: Instance, asOf: AsOf): Promise<Instance> {
    checkAsOf(asOf);
    progressOf(model).isPast = true;
    for await (const stored of this.reader.readStored(criteriaOfModel(model), { sealed: true })) {
      if (stored.position > (asOf.position ?? Infinity)) break;
      if (isWithin(asOf, stored)) replayOn(model, stored);
    }
    return model;
  }

  /** The first match or, going backwards, the last. */
  private async edge(query: EventQuery, backwards: boolean): Promise<StoredEvent | undefined> {
    for await (const stored of this.reader.readStored(query, { backwards, limit: 1, sealed: true }))
      return stored;
    return undefined;
  }
}
