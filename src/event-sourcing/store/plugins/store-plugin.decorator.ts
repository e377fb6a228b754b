import { Injectable } from '@nestjs/common';
import type { EventRecord, StoredEvent } from '../../events/event-record.js';
import type { AppendResult } from '../writer/entry.js';
import type { Enrichment } from '../writer/writer-extensions.js';

/** One write on its way through the plugins. */
export interface Append {
  /** Its events. A decision makes them under the lock, so the list is empty until `next` has settled. */
  readonly events: readonly object[];
}

/** What a `@StorePlugin` may implement, in the order in which a write meets it. */
export interface StoreHooks {
  /** Around each `append`, `decide` and `save`, in the caller's context. It calls `next` once. */
  aroundAppend?(append: Append, next: () => Promise<AppendResult>): Promise<AppendResult>;
  /** Under the lock, with the events of one write. It throws to refuse. Synchronous; it may run again. */
  beforeAppend?(events: readonly object[]): void;
  /** Under the lock, for each event: more tags and metadata. Synchronous; it may run again. */
  enrich?(event: object): Enrichment | undefined;
  /** With the events of a transaction of this process that has committed. */
  afterCommit?(records: readonly EventRecord[]): unknown;
  /** With the events of a transaction that was rolled back. Its sound writes are tried again. */
  afterRollback?(records: readonly EventRecord[], error: unknown): unknown;
  /** With each page of events that came from the database, whoever asked for it. */
  afterRead?(events: readonly StoredEvent[]): unknown;
}

/** Options of `@StorePlugin`. */
export interface StorePluginOptions {
  /** Lower runs first, and further out. Equal ones run as their modules list them. Default: 0. */
  readonly order?: number;
}

export const STORE_PLUGIN = Symbol('rollbook.storePlugin');

/** Hooks a provider into the store. See {@link StoreHooks}. */
export function StorePlugin(
  options: StorePluginOptions = {},
): (pluginClass: new (...args: never[]) => StoreHooks) => void {
  return (pluginClass) => {
    Injectable()(pluginClass);
    Reflect.defineMetadata(STORE_PLUGIN, options, pluginClass);
  };
}
