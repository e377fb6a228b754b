import { familyOf, historyEventsOf } from '../../decisions/models/aggregate-families.js';
import {
  type Aggregate,
  type AggregateClass,
  blankAggregate,
} from '../../decisions/models/aggregate.js';
import { progressOf, replayOn } from '../../decisions/models/model-progress.js';
import { encodeState, restoreState } from '../../decisions/models/snapshots/snapshot-codec.js';
import type { EventRecord } from '../../events/event-record.js';
import { eventTypeOf } from '../../events/event-types.js';
import { On } from '../../events/on.decorator.js';
import { tagOf, type TagValue } from '../../events/tags.js';
import type { ProjectionContext } from '../projectors/projection-context.js';
import { Projector, type ProjectorOptions } from '../projectors/projector.decorator.js';
import { DocumentCollection } from './document-collection.js';
import type { FoldProjector } from './project-fold.js';

/** Options of `projectAggregate`. Raise the version when the aggregate's fields or `@On` methods change. */
export interface ProjectAggregateOptions<Instance, Document> extends Pick<
  ProjectorOptions,
  'version' | 'inline'
> {
  /** Top-level fields of the document. */
  readonly indexes?: readonly string[];
  /** What readers get. `undefined` removes the document. Default: the aggregate's own fields. */
  readonly document?: (aggregate: Instance) => Document | undefined;
}

/** The public fields of an aggregate, without its methods. Of its getters, a document has only `version`. */
export type AggregateFields<Instance> = {
  readonly [
    Name in keyof Instance as Instance[Name] extends (...args: never[]) => unknown ? never : Name
  ]: Instance[Name];
};

/** What the next event needs. It is null for an aggregate of another subtype. */
type Kept = { className: string; version: number; state: string } | null;

/**
 * Keeps a document for each aggregate of a class, under its id. The fields must be such as a
 * snapshot can hold, and are also kept in a second table.
 */
export function projectAggregate<
  Instance extends Aggregate<TagValue>,
  Document = AggregateFields<Instance>,
>(
  name: string,
  type: AggregateClass<Instance>,
  options: ProjectAggregateOptions<Instance, Document> = {},
): FoldProjector<Document> {
  const { indexes = [], document = fieldsOf<Document>, ...rest } = options;
  const { tag } = familyOf(type);
  const table = name.replaceAll(/\W/g, '_');
  const collection = new DocumentCollection<Document>(table, indexes);
  const states = new DocumentCollection<Kept>(`${table}_state`, []);

  @Projector(name, { ...rest, documents: [collection, states] })
  class AggregateDocuments {
    static readonly documents = collection;

    @On(...historyEventsOf(type))
    async apply(event: object, { record, documents }: ProjectionContext): Promise<void> {
      for (const own of record.tags.filter((candidate) => candidate.startsWith(`${tag}:`))) {
        const key = own.slice(tag.length + 1);
        const kept = await documents(states).get(key);
        const id = idIn(record, tag, own) ?? key;
        const aggregate =
          kept === undefined ? blankAggregate(type, id, event) : kept && restored(type, id, kept);
        if (!aggregate) {
          documents(states).put(key, null);
          continue;
        }
        replayOn(aggregate, record);
        const { version, constructor } = aggregate;
        const state = encodeState(aggregate);
        documents(states).put(key, { className: constructor.name, version, state });
        const made = document(aggregate);
        if (made === undefined) documents(collection).remove(key);
        else documents(collection).put(key, made);
      }
    }
  }
  return AggregateDocuments;
}

function fieldsOf<Document>(aggregate: Aggregate<TagValue>): Document {
  return Object.assign({ version: aggregate.version }, aggregate) as Document;
}

/** A tag is text, but the event has the id as it was given, such as a typed id or a number. */
function idIn({ event }: EventRecord, name: string, tag: string): TagValue | undefined {
  const read = eventTypeOf(event.constructor).tags.find(([one]) => one === name)?.[1];
  const values = [read?.(event)].flat() as (TagValue | null | undefined)[];
  return (
    values.find((one) => one !== null && one !== undefined && tagOf(name, one) === tag) ?? undefined
  );
}

function restored<Instance extends Aggregate<TagValue>>(
  type: AggregateClass<Instance>,
  id: TagValue,
  { className, version, state }: NonNullable<Kept>,
): Instance {
  const members = [type, ...familyOf(type).subtypes.map((subtype) => subtype.type)];
  const member = members.find(({ name }) => name === className);
  if (!member) {
    throw new Error(
      `${type.name} "${id.toString()}" was kept as ${className}, which this release lacks. Raise the projector's version.`,
    );
  }
  const aggregate = blankAggregate(member as AggregateClass<Instance>, id) as Instance;
  restoreState(aggregate, state);
  progressOf(aggregate).count = version;
  return aggregate;
}
