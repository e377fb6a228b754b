import { ApiPropertyOptional } from '@nestjs/swagger';
import { type FindOperator, Like } from 'typeorm';
import { PageParams } from '../platform/index.js';
import { IsSearchText, Omittable } from './rules.js';
import { NAME } from './schemas.js';

export class SearchParams extends PageParams {
  @ApiPropertyOptional({
    type: 'string',
    maxLength: NAME.maxLength,
    description: 'Keeps the names that hold this text, whatever their letter case and accents.',
  })
  @Omittable()
  @IsSearchText()
  search?: string;
}

/** A name without letter case or accents. Done here, since ILIKE depends on the server's locale. */
export function searchable(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replaceAll('ς', 'σ')
    .replaceAll('ß', 'ss');
}

/** Matches a column of `searchable` names that holds the text, wildcards taken literally. */
export function containing(text: string): FindOperator<string> {
  return Like(`%${searchable(text).replace(/[\\%_]/g, '\\$&')}%`);
}
