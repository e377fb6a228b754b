import { ApiPropertyOptional } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsInt, IsOptional, IsString, Max, MaxLength, Min } from 'class-validator';
import { invalid } from '../../kernel/refusals.js';

const DEFAULT_LIMIT = 100;
const MAX_LIMIT = 1000;
const MAX_CURSOR_LENGTH = 4096;
const limitRule = { message: `limit must be a whole number from 1 to ${MAX_LIMIT}` };

/** The query parameters of every list. */
export class PageParams {
  @ApiPropertyOptional({ type: 'integer', minimum: 1, maximum: MAX_LIMIT, default: DEFAULT_LIMIT })
  @Transform(({ value }: { value: unknown }) =>
    typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value,
  )
  @Max(MAX_LIMIT, limitRule)
  @Min(1, limitRule)
  @IsInt(limitRule)
  limit: number = DEFAULT_LIMIT;

  @ApiPropertyOptional({ type: String, description: 'The `next` of the page before.' })
  @MaxLength(MAX_CURSOR_LENGTH)
  @IsString()
  @IsOptional()
  after?: string;
}

/** One page of a list, and the cursor of the next. */
export interface Page<T> {
  items: T[];
  /** The `after` of the next page, or null on the last one. */
  next: string | null;
}

/** Makes a page from up to `limit + 1` rows in key order: the extra row shows that more follow. */
export function pageOf<T>(
  rows: readonly T[],
  limit: number,
  keyOf: (row: T) => string | readonly string[],
): Page<T> {
  const items = rows.slice(0, limit);
  const last = rows.length > limit ? items.at(-1) : undefined;
  return { items, next: last === undefined ? null : encodeCursor(keyOf(last)) };
}

function encodeCursor(key: string | readonly string[]): string {
  return Buffer.from(JSON.stringify([key].flat())).toString('base64url');
}

/** The key that `pageOf` put in a cursor. It is the client's input, so it is checked. */
export function decodeCursor(after: string): [string];
export function decodeCursor(after: string, parts: 2): [string, string];
export function decodeCursor(after: string, parts: number): string[];
export function decodeCursor(after: string, parts = 1): string[] {
  const key = parsed(after);
  if (Array.isArray(key) && key.length === parts && key.every(isStorableText)) return key;
  throw invalid('after', 'after must be the "next" of an earlier page of this list');
}

function parsed(cursor: string): unknown {
  try {
    return JSON.parse(Buffer.from(cursor, 'base64url').toString());
  } catch {
    return undefined;
  }
}

function isStorableText(part: unknown): part is string {
  return typeof part === 'string' && !part.includes('\0');
}
