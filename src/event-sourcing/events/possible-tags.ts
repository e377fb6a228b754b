import { Injectable } from '@nestjs/common';
import { Providers } from '../kernel/discovery.js';
import { Mistakes } from '../kernel/mistakes.js';
import { list } from '../kernel/option-rules.js';
import type { EventClass } from './event-record.js';
import { type EventType, typesUnder } from './event-types.js';

/** Something that selects the events of a class by a tag. */
export interface TagUse {
  /** Starts a sentence, as "A fold" does. */
  readonly user: string;
  readonly tag: string;
  readonly eventClass: EventClass;
}

interface Declaration {
  readonly tags: readonly string[] | undefined;
}

export const TAG_NAMES = list(
  "tag names with no value, such as ['branch']",
  (name) => typeof name === 'string' && !name.includes(':'),
);

const ADDED_TAGS = Symbol('rollbook.added-tags');
const uses = new Map<EventClass, Map<string, TagUse>>();

/** Marks a provider whose `enrich` method adds tags of these names or, with no list, of any. */
export function declareAddedTags(providerClass: object, tags: readonly string[] | undefined): void {
  Reflect.defineMetadata(ADDED_TAGS, { tags } satisfies Declaration, providerClass);
}

/** Keeps a use for start-up, when the application's enrichers are known. */
export function noteTagUse(use: TagUse): void {
  const known = uses.get(use.eventClass) ?? new Map<string, TagUse>();
  uses.set(use.eventClass, known.set(`${use.user} ${use.tag}`, use));
}

export function notedTagUses(): TagUse[] {
  return [...uses.values()].flatMap((known) => [...known.values()]);
}

/** Knows which tags an event can have in this application: its own, and those of enrichers. */
@Injectable()
export class PossibleTags {
  private declarations: Map<object, Declaration['tags']> | undefined;

  constructor(
    private readonly providers: Providers,
    private readonly mistakes: Mistakes,
  ) {}

  mayHave(type: EventType, tag: string): boolean {
    return (
      type.tags.some(([name]) => name === tag) ||
      [...this.enrichers.values()].some((added) => added?.includes(tag) ?? true)
    );
  }

  mistakesIn(tagUses: readonly TagUse[]): string[] {
    return tagUses.flatMap(({ user, tag, eventClass }) =>
      typesUnder([eventClass])
        .filter((type) => !this.mayHave(type, tag))
        .map(
          ({ eventClass: { name } }) =>
            `${user} with the tag "${tag}" follows ${name}, which never has that tag, so the event is ignored. ` +
            `Add "${tag}" to the tags in its @DomainEvent, or to lateTags if some are stored already.`,
        ),
    );
  }

  /** Checks what the `enrich` method of an enricher or a plugin has returned. */
  checkEnrichment(enricher: object, enrichment: { readonly tags?: readonly string[] }): void {
    const { name } = enricher.constructor;
    for (const key in enrichment) {
      if (key === 'tags' || key === 'metadata') continue;
      this.mistakes.report(
        `${name}.enrich returns "${key}", which is ignored. Return { tags, metadata }.`,
      );
    }
    const { tags } = enrichment;
    if (typeof tags === 'string') {
      throw new TypeError(`${name}.enrich must give its tags as a list, such as ['branch:north'].`);
    }
    const declared = this.enrichers.get(enricher);
    if (!declared || !tags) return;
    for (const tag of tags) {
      const [tagName = ''] = String(tag).split(':', 1);
      if (declared.includes(tagName)) continue;
      this.mistakes.report(
        `${name} adds the tag "${tagName}". List it in the option "tags" of its decorator.`,
      );
    }
  }

  private get enrichers(): ReadonlyMap<object, Declaration['tags']> {
    return (this.declarations ??= new Map(
      this.providers
        .marked<Declaration>(ADDED_TAGS)
        .filter(({ instance }) => 'enrich' in instance)
        .map(({ instance, mark }) => [instance, mark.tags]),
    ));
  }
}
