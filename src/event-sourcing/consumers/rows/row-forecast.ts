import type { EntityDefinition } from '../../database/internals/entity-view.js';
import type { EventRecord } from '../../events/event-record.js';
import type { Entry } from '../../store/writer/entry.js';
import { tagPrefixOf, tagValueIn } from './likely-keys.js';
import type { TableMapping } from './table-mapping.js';

/** For each part of a key, the start of the tag that holds it, such as `course:`. */
type KeyTags = readonly string[];

/**
 * Learns which rows inline code loads for each command, where their keys are tags. The writer then
 * reads the rows for the next such command together with its folds, a round trip sooner.
 */
export class RowForecast {
  private readonly byCommand = new Map<unknown, Map<EntityDefinition, KeyTags>>();

  learn(
    entity: EntityDefinition,
    mapping: TableMapping,
    keyValues: readonly unknown[],
    { tags, metadata: { command } }: EventRecord,
  ): void {
    // Nothing has checked a fold's tag yet. Only a text column takes whatever it may hold.
    if (!mapping.hasTextKey) return;
    const keyTags = keyValues.flatMap((value) => tagPrefixOf(value, tags) ?? []);
    if (keyTags.length < keyValues.length) return;
    const entities = this.byCommand.get(command) ?? new Map<EntityDefinition, KeyTags>();
    this.byCommand.set(command, entities.set(entity, keyTags));
  }

  forget(): void {
    this.byCommand.clear();
  }

  keysFor(entries: readonly Entry[]): Map<EntityDefinition, string[][]> {
    const keys = new Map<EntityDefinition, string[][]>();
    for (const entry of entries) {
      this.byCommand.get(entry.caller.metadata.command)?.forEach((keyTags, entity) => {
        const key = keyTags.map((prefix) => foldedValue(entry, prefix));
        if (!key.every((value) => value !== undefined)) return;
        const others = keys.get(entity);
        if (others) others.push(key);
        else keys.set(entity, [key]);
      });
    }
    return keys;
  }
}

function foldedValue({ reductions }: Entry, prefix: string): string | undefined {
  for (const { criteria } of reductions) {
    for (const { tags } of criteria) {
      const value = tagValueIn(tags, prefix);
      if (value !== undefined) return value;
    }
  }
  return undefined;
}
