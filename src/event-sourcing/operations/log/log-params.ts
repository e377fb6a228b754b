import { ApiPropertyOptional, IntersectionType, OmitType } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsIn, IsInt, IsString, Max, MaxLength, Min } from 'class-validator';
import { LIMITS } from '../../events/limits.js';
import { PageParams } from '../http/paging.js';
import { EventFilter } from './event-filter.js';

/** Under the 30 seconds after which proxies commonly give a request up. */
const MAX_WAIT_SECONDS = 25;

export class EventPageParams extends IntersectionType(EventFilter, PageParams) {
  @ApiPropertyOptional({ enum: ['asc', 'desc'], default: 'asc' })
  @IsIn(['asc', 'desc'])
  order: 'asc' | 'desc' = 'asc';
}

export class TailParams extends OmitType(EventPageParams, ['order', 'since', 'until']) {
  @ApiPropertyOptional({
    type: 'integer',
    minimum: 0,
    maximum: MAX_WAIT_SECONDS,
    default: 5,
    description: 'It answers as soon as an event matches, or with no items after this long.',
  })
  @Type(() => Number)
  @Max(MAX_WAIT_SECONDS)
  @Min(0)
  @IsInt()
  waitSeconds: number = 5;
}

export class TagParams extends PageParams {
  @ApiPropertyOptional({ type: String, description: 'Tags that start with this text.' })
  @MaxLength(LIMITS.tagLength)
  @IsString()
  prefix: string = '';
}
