import { applyDecorators } from '@nestjs/common';
import { Query } from '@nestjs/cqrs';
import { ArrayMaxSize, IsInt, IsOptional, IsString, Max, Min } from 'class-validator';
import type { ObjectLiteral, Repository } from 'typeorm';
import { decodeCursor, type Page, pageOf, type PageParams } from '../platform/index.js';

/** The ids of a query that answers for many at once. One that is unknown just finds nothing. */
export function IsIds(): PropertyDecorator {
  return applyDecorators(ArrayMaxSize(1000), IsString({ each: true }));
}

/** One page for each of several owners, in their order. */
export abstract class PagesQuery<Item> extends Query<Page<Item>[]> {
  @IsInt() @Min(1) @Max(1000) readonly limit: number;
  @IsOptional() @IsString() readonly after?: string;

  constructor({ limit, after }: PageParams) {
    super();
    this.limit = limit;
    this.after = after;
  }
}

export function inOrderOf<Row>(
  ids: readonly string[],
  rows: readonly Row[],
  idOf: (row: Row) => string,
): (Row | null)[] {
  const byId = new Map(rows.map((row) => [idOf(row), row]));
  return ids.map((id) => byId.get(id) ?? null);
}

interface Columns<Row> {
  readonly owner: keyof Row & string;
  readonly key: keyof Row & string;
}

/** A page of each owner's rows in the order of `key`, by one statement that reads no other row. */
export async function pagesByOwner<Row extends ObjectLiteral>(
  repository: Repository<Row>,
  { owner, key }: Columns<Row>,
  owners: readonly string[],
  { limit, after }: PageParams,
): Promise<Page<Row>[]> {
  const { columns } = repository.metadata;
  const fields = columns.map((column) => `"${column.databaseName}" AS "${column.propertyName}"`);
  const rows = await repository.query<Row[]>(
    `SELECT page.* FROM unnest($1::text[]) wanted (id) CROSS JOIN LATERAL (
       SELECT * FROM (SELECT ${fields.join(', ')} FROM ${tableOf(repository)}) entity
       WHERE "${owner}" = wanted.id AND "${key}" > $2 ORDER BY "${key}" LIMIT $3) page
     ORDER BY "${key}"`,
    [[...new Set(owners)], after ? decodeCursor(after)[0] : '', limit + 1],
  );
  return pagesOf(rows, { owner, key }, owners, limit);
}

/** Deals rows that are in the order of `key`, up to `limit + 1` for each owner, into pages. */
export function pagesOf<Row extends ObjectLiteral>(
  rows: readonly Row[],
  { owner, key }: Columns<Row>,
  owners: readonly string[],
  limit: number,
): Page<Row>[] {
  const byOwner = new Map<unknown, Row[]>(owners.map((id) => [id, []]));
  for (const row of rows) byOwner.get(row[owner])?.push(row);
  return owners.map((id) => pageOf(byOwner.get(id) ?? [], limit, (row) => row[key]));
}

/** An entity's table, quoted for SQL. A read model's name depends on its version. */
export function tableOf<Row extends ObjectLiteral>({ metadata }: Repository<Row>): string {
  return `"${metadata.schema ?? 'public'}"."${metadata.tableName}"`;
}
