import type { TagValue } from '../events/tags.js';
import { Effect } from '../store/writer/write.js';
import { subjectNamed } from '../events/personal.decorator.js';

/** What `erase` returns. */
export class Erase extends Effect {
  /** In the form of a tag: `customer:42`. */
  readonly subject: string;
  /** @internal */
  readonly kind: string;
  /** @internal As it was given, which may be the value that an entity holds. */
  readonly id: TagValue;
  /** @internal */
  readonly idText: string;

  /** @internal */
  constructor(subject: Readonly<Record<string, TagValue>>) {
    super();
    this.subject = subjectNamed(subject);
    [this.kind, this.id] = Object.entries(subject)[0] as [string, TagValue];
    this.idText = this.subject.slice(this.kind.length + 1);
  }
}

/**
 * Erases a subject's personal data for good: `erase({ customer: id })`. Return it from a decision,
 * record it in a model or pass it to `append`: it commits with the events beside it.
 *
 * A kind of subject that no `@Personal` declares, and that the store has no key of, is refused.
 * Rows are found by the id column's own type and transformer. If that transformer takes objects, or
 * stores an id differently each time, every id of the table is read.
 *
 * A background batch or a rebuild's swap that overlaps it is rolled back and read again, if its
 * projector has a marked entity. A durable handler finishes the event that it is running, and
 * within 50 ms of work reads the rest again. No process keeps a key beyond one batch.
 */
export function erase(subject: Readonly<Record<string, TagValue>>): Erase {
  return new Erase(subject);
}
