import { Injectable } from '@nestjs/common';
import type { EventRecord, StoredEvent } from '../../events/event-record.js';
import { declareAddedTags, TAG_NAMES } from '../../events/possible-tags.js';
import { noteMistakes } from '../../kernel/mistakes.js';
import {
  assertParentheses,
  NUMBER,
  optionMistakes,
  type Rules,
} from '../../kernel/option-rules.js';
import type { AppendResult } from '../writer/write.js';
import type { Enrichment } from '../writer/writer-extensions.js';

/** One write on its way through the plugins. */
export interface Append {
  /** Its events. A decision makes them under the lock, so the list is empty until `next` has settled. */
  readonly events: readonly object[];
}

/** What a `@StorePlugin` may implement, in the order in which a write meets it. */
export interface StoreHooks {
  /**
   * Around each `append`, `decide` and `save`, in the caller's context. It calls `next` once.
   * Inside `transactional` or inline code, `next` resolves before the commit.
   */
  aroundAppend?(append: Append, next: () => Promise<AppendResult>): Promise<AppendResult>;
  /** Under the lock, with the events of one write. It throws to refuse. Synchronous; it may run again. */
  beforeAppend?(events: readonly object[]): void;
  /** Under the lock, for each event: more tags and metadata. Synchronous; it may run again. */
  enrich?(event: object): Enrichment | undefined;
  /** With the events of a transaction of this process that has committed. */
  afterCommit?(records: readonly EventRecord[]): unknown;
  /** With the events of a transaction that was rolled back. Its sound writes are tried again. */
  afterRollback?(records: readonly EventRecord[], error: unknown): unknown;
  /**
   * With each page of events that came from the database, whoever asked for it. It must not change
   * them.
   */
  afterRead?(events: readonly StoredEvent[]): unknown;
}

/** Options of `@StorePlugin`. */
export interface StorePluginOptions {
  /** Lower runs first, and further out. Equal ones run as their modules list them. Default: 0. */
  readonly order?: number;
  /** The names of all tags that its `enrich` adds. Without them, no fold's tags can be checked. */
  readonly tags?: readonly string[];
}

export const STORE_PLUGIN = Symbol('rollbook.storePlugin');
const RULES: Rules<StorePluginOptions> = { order: NUMBER, tags: TAG_NAMES };

/** Hooks a provider into the store. See {@link StoreHooks}. */
export function StorePlugin(
  options: StorePluginOptions = {},
): (pluginClass: new (...args: never[]) => StoreHooks) => void {
  assertParentheses('StorePlugin', options);
  return (pluginClass) => {
    noteMistakes(
      optionMistakes(`@StorePlugin on ${pluginClass.name}`, options, RULES),
      pluginClass,
    );
    declareAddedTags(pluginClass, options.tags);
    Injectable()(pluginClass);
    Reflect.defineMetadata(STORE_PLUGIN, options, pluginClass);
  };
}
