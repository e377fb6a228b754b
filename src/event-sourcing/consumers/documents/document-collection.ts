import { EntitySchema } from 'typeorm';
import { type Tenancy, tenantKey } from '../../kernel/tenancy.js';
import type { JsonValue } from '../../events/event-record.js';
import { fromJson, toJson } from '../../events/json-codec.js';
import type { Rows } from '../rows/table-rows.js';

export interface DocumentRow {
  id: string;
  body: unknown;
}

/** JSON documents by id: a read model with no entity to declare. Make one with `documents()`. */
export class DocumentCollection<Document = unknown> {
  /** Only carries the type. */
  declare readonly document?: Document;
  /** @internal */
  readonly entity: EntitySchema<DocumentRow>;

  /** @internal */
  constructor(
    readonly name: string,
    readonly indexes: readonly string[],
    /** @internal */
    readonly isShared = false,
  ) {
    indexes.forEach(checkFieldName);
    this.entity = new EntitySchema<DocumentRow>({
      name: `${name} documents`,
      tableName: name,
      columns: {
        id: { type: 'text', primary: true, collation: 'C' },
        body: { type: 'jsonb', nullable: true },
      },
    });
  }
}

/** A field's name is written into SQL, because an index only serves the very same expression. */
export function checkFieldName(field: string): string {
  if (!/^[A-Za-z_]\w{0,62}$/.test(field)) {
    throw new Error(`The document field "${field}" may hold only letters, digits and "_".`);
  }
  return field;
}

/** Declares a collection. List it in the `documents` of the one projector that writes it. */
export function documents<Document>(
  name: string,
  options: {
    readonly indexes?: readonly (keyof Document & string)[];
    /** With `tenancy: true`, whether the documents belong to no tenant. Default: false. */
    readonly sharedByTenants?: boolean;
  } = {},
): DocumentCollection<Document> {
  return new DocumentCollection(name, options.indexes ?? [], options.sharedByTenants);
}

/** A collection inside a batch. Like rows, documents are loaded and written back together. */
export interface BatchDocuments<Document> {
  /** A copy of the document: `put` it to keep a change. */
  get(id: string): Promise<Document | undefined>;
  put(id: string, document: Document): void;
  remove(id: string): void;
}

export function documentsOver<Document>(
  rows: Rows<DocumentRow>,
  tenancy: Tenancy | undefined,
): BatchDocuments<Document> {
  const keyOf = (id: string): string => {
    const tenant = tenancy?.tenantOf();
    return tenant === undefined || id === undefined ? id : tenantKey(tenant, id);
  };
  return {
    get: async (id) => {
      const row = await rows.find(keyOf(id));
      return row && (fromJson(row.body as JsonValue) as Document);
    },
    put: (id, document) => void rows.put({ id: keyOf(id), body: toJson(document, 'document') }),
    remove: (id) => rows.remove(keyOf(id)),
  };
}
