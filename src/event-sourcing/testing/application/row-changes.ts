import type { DataSource, ObjectLiteral } from 'typeorm';
import { DocumentCollection } from '../../consumers/documents/document-collection.js';
import type { JsonValue } from '../../events/event-record.js';
import { fromJson } from '../../events/json-codec.js';
import { show } from '../assertions/difference.js';
import { same } from '../assertions/values.js';
import type { ReadModel, RowChanges } from '../plays/script.js';

/** Reads a read model now. The function gives how it has changed since. */
export async function watchRows(
  dataSource: DataSource,
  readModel: ReadModel,
): Promise<() => Promise<RowChanges>> {
  const before = await rowsByKey(dataSource, readModel);
  return async () => {
    const after = await rowsByKey(dataSource, readModel);
    return {
      written: [...after].filter(([key, row]) => !same(row, before.get(key))).map(([, row]) => row),
      removed: [...before].filter(([key]) => !after.has(key)).map(([, row]) => row),
    };
  };
}

async function rowsByKey(
  dataSource: DataSource,
  readModel: ReadModel,
): Promise<Map<string, unknown>> {
  if (readModel instanceof DocumentCollection) {
    const rows = await dataSource.getRepository(readModel.entity).find();
    return new Map(rows.map(({ id, body }) => [id, fromJson(body as JsonValue)]));
  }
  const repository = dataSource.getRepository<ObjectLiteral>(readModel);
  const rows = await repository.find();
  return new Map(rows.map((row) => [show(repository.metadata.getEntityIdMap(row)), row]));
}
