import type { EventQuery } from '../../events/event-query.js';
import { progressOf, recordOn } from './model-progress.js';

/**
 * State and rules in one object. Its `@On` methods apply events, and its other methods check a rule
 * and record new ones. It needs neither Nest nor a database; `Models` loads and saves it.
 */
export abstract class Model {
  /** The events that it decides on. A save fails if one of them arrived after the load. */
  abstract query(): EventQuery;

  /**
   * Applies the events at once, and keeps them for the next save. It also takes deadlines. An event
   * is applied as it will read back from storage, unless the query rules it out. Until the save,
   * its record has position 0, no id, no metadata and a provisional `recordedAt`.
   */
  protected record(...events: object[]): void {
    for (const event of events) recordOn(this, event);
  }
}

/** A model's class, with any constructor. */
export type ModelClass<Instance extends Model = Model> = abstract new (
  ...args: never[]
) => Instance;

/** What the model has recorded and not yet saved, in order. */
export function recordedBy(model: Model): readonly object[] {
  return [...progressOf(model).unsaved];
}
