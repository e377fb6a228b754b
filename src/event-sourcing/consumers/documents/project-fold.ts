import type { Type } from '@nestjs/common';
import type { Fold } from '../../decisions/fold.js';
import { impersonal } from '../../events/event-codec.js';
import { On } from '../../events/on.decorator.js';
import type { ProjectionContext } from '../projectors/projection-context.js';
import { Projector, type ProjectorOptions } from '../projectors/projector.decorator.js';
import { DocumentCollection } from './document-collection.js';

/** A projector to list among a module's providers, and the documents that it keeps. */
export type FoldProjector<State> = Type<object> & { readonly documents: DocumentCollection<State> };

/** Options of `projectFold`. Raise the version when the fold changes. */
export interface ProjectFoldOptions<State> extends Pick<ProjectorOptions, 'version' | 'inline'> {
  readonly indexes?: readonly (keyof State & string)[];
}

/** Keeps a fold's state as a document for each value of its one tag. */
export function projectFold<Tag extends string, State>(
  name: string,
  source: Fold<Tag, State>,
  { indexes = [], ...options }: ProjectFoldOptions<State> = {},
): FoldProjector<State> {
  const [tag, ...more] = source.tags;
  if (tag === undefined || more.length > 0) {
    throw new Error(`The projector "${name}" needs a fold with exactly one tag.`);
  }
  const bind = source as unknown as Fold<string, State>;
  const prefix = `${tag}:`;
  const collection = new DocumentCollection<State>(name.replaceAll(/\W/g, '_'), indexes);

  @Projector(name, { ...options, documents: [collection] })
  class FoldDocuments {
    static readonly documents = collection;

    @On(...source.events)
    async apply(_event: object, { record, documents }: ProjectionContext): Promise<void> {
      for (const value of record.tags.filter((candidate) => candidate.startsWith(prefix))) {
        const id = value.slice(prefix.length);
        const bound = bind({ [prefix.slice(0, -1)]: id });
        const state = await documents(collection).get(id);
        documents(collection).put(
          id,
          bound.apply(state === undefined ? bound.initial : state, impersonal(record)),
        );
      }
    }
  }
  return FoldDocuments;
}
