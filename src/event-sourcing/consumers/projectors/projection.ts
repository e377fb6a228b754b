import type { Database } from '../../database/database.js';
import type { EntityDefinition } from '../../database/internals/entity-view.js';
import { storedNamesOf } from '../../events/event-query.js';
import { OnMethods } from '../../events/on.decorator.js';
import { checkConsumerName, type ConsumerKind } from '../checkpoints/checkpoint.js';
import type { ProjectionTarget } from './projection-context.js';
import type { ProjectorHooks, ProjectorMark } from './projector.decorator.js';
import { ProjectorTables } from './projector-tables.js';

/** A projector together with one set of its tables and their checkpoint. */
export class Projection {
  /** Of its checkpoint. */
  readonly id: string;
  readonly name: string;
  readonly version: number;
  readonly kind: ConsumerKind;
  readonly start: NonNullable<ProjectorMark['start']>;
  /** The stored names of its events. None means all. */
  readonly types: readonly string[];
  readonly methods: OnMethods;

  private constructor(
    readonly projector: ProjectorHooks,
    private readonly mark: ProjectorMark,
    private readonly entities: readonly EntityDefinition[],
    readonly tables: ProjectorTables,
    readonly target: ProjectionTarget,
    /** For a copy, the projection that serves meanwhile. */
    readonly live?: Projection,
  ) {
    this.name = mark.name;
    this.version = mark.version ?? 1;
    this.start = mark.start ?? 'beginning';
    this.id = `${this.name}@${this.version}${target === 'live' ? '' : `/${target}`}`;
    const liveKind = mark.inline ? 'inline-projector' : 'background-projector';
    this.kind = target === 'live' ? liveKind : target;
    this.methods = new OnMethods(Object.getPrototypeOf(projector) as object);
    this.types = storedNamesOf(this.methods.events);
    if (this.methods.isEmpty) throw new Error(`The projector "${this.name}" has no @On method.`);
  }

  static async of(
    database: Database,
    projector: ProjectorHooks,
    mark: ProjectorMark,
    target: ProjectionTarget = 'live',
    live?: Projection,
  ): Promise<Projection> {
    const { name, version = 1, documents = [] } = mark;
    checkConsumerName(name);
    if (!Number.isInteger(version) || version < 1 || version > 9_999) {
      throw new Error(`The version of projector "${name}" must be an integer from 1 to 9999.`);
    }
    if (mark.inline && mark.start === 'once') {
      throw new Error(`The projector "${name}" cannot be both inline and start: 'once'.`);
    }
    const entities = [
      ...(mark.entities ?? []),
      ...documents.map(({ entity }) => entity as EntityDefinition),
    ];
    const tables = await ProjectorTables.bind(database, { version, entities, documents }, target);
    return new Projection(projector, mark, entities, tables, target, live);
  }

  /** The same projector onto tables beside the live ones. */
  copy(database: Database, target: Exclude<ProjectionTarget, 'live'>): Promise<Projection> {
    return Projection.of(database, this.projector, this.mark, target, this);
  }

  /** A rebuild copies only the projector's own tables, so it would write any other twice. */
  readonly assertOwns = (entity: EntityDefinition): void => {
    if (this.entities.includes(entity)) return;
    const name = typeof entity === 'function' ? entity.name : entity.options.name;
    throw new Error(`The projector "${this.name}" must list ${name} in its options to write it.`);
  };
}
