import { Injectable } from '@nestjs/common';
import { DataSource, type Repository } from 'typeorm';
import { endOfTenantKeys, tenantKey } from '../../kernel/tenancy.js';
import { ResolvedOptions } from '../../kernel/options.js';
import { invalid } from '../../kernel/refusals.js';
import type { JsonValue } from '../../events/event-record.js';
import { fromJson, toJson } from '../../events/json-codec.js';
import { checkStorable } from '../../events/storable-text.js';
import {
  checkFieldName,
  type DocumentCollection,
  type DocumentRow,
} from './document-collection.js';

/** Which documents to find. */
export interface DocumentSearch<Document> {
  /** Top-level fields and the values that they must equal. */
  readonly where?: Partial<Document>;
  /** Default: 100. At most 1,000. */
  readonly limit?: number;
  /** The `next` of the page before. */
  readonly after?: string;
}

/** Documents in the order of their ids. `next` is null on the last page. */
export interface DocumentPage<Document> {
  readonly items: readonly { readonly id: string; readonly document: Document }[];
  readonly next: string | null;
}

const MAX_LIMIT = 1_000;

/** Reads the documents that projectors keep. */
@Injectable()
export class DocumentStore {
  /** @internal */
  constructor(
    private readonly dataSource: DataSource,
    private readonly options: ResolvedOptions,
  ) {}

  async get<Document>(
    collection: DocumentCollection<Document>,
    id: string,
  ): Promise<Document | undefined> {
    const key = tenantKey(this.tenantOf(collection), checkStorable(id, 'id'));
    const row = await this.repositoryOf(collection).findOneBy({ id: key });
    return row ? (fromJson(row.body as JsonValue) as Document) : undefined;
  }

  async find<Document>(
    collection: DocumentCollection<Document>,
    { where = {}, limit = 100, after }: DocumentSearch<Document> = {},
  ): Promise<DocumentPage<Document>> {
    if (!Number.isInteger(limit) || limit < 1 || limit > MAX_LIMIT) {
      throw invalid('limit', `must be an integer from 1 to ${MAX_LIMIT}`);
    }
    const query = this.repositoryOf(collection).createQueryBuilder('d');
    Object.entries(where).forEach(([field, value], index) => {
      if (value === undefined) throw invalid(`where.${field}`, 'must not be undefined');
      query.andWhere(`"d"."body" -> '${checkFieldName(field)}' = CAST(:value${index} AS jsonb)`, {
        [`value${index}`]: JSON.stringify(toJson(value, `where.${field}`)),
      });
    });
    const tenant = this.tenantOf(collection);
    const start = tenantKey(tenant);
    if (tenant !== undefined) {
      query.andWhere('d.id >= :start AND d.id < :end', { start, end: endOfTenantKeys(tenant) });
    }
    if (after !== undefined) {
      query.andWhere('d.id > :after', { after: start + checkStorable(after, 'after') });
    }
    const rows = await query
      .orderBy('d.id')
      .limit(limit + 1)
      .getMany();
    const items = rows.slice(0, limit).map(({ id, body }) => ({
      id: id.slice(start.length),
      document: fromJson(body as JsonValue) as Document,
    }));
    return { items, next: rows.length > limit ? (items.at(-1)?.id ?? null) : null };
  }

  private tenantOf({ isShared }: DocumentCollection): string | undefined {
    return isShared ? undefined : this.options.tenancy.tenantOf();
  }

  private repositoryOf({ entity, name }: DocumentCollection): Repository<DocumentRow> {
    if (!this.dataSource.entityMetadatasMap.has(entity.options.name)) {
      throw new Error(`No projector keeps the documents "${name}". List them in its options.`);
    }
    return this.dataSource.getRepository(entity);
  }
}
