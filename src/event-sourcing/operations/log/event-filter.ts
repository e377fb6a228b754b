import { ApiPropertyOptional } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import {
  ArrayMaxSize,
  IsDate,
  IsNotEmpty,
  IsOptional,
  IsString,
  isISO8601,
  Matches,
} from 'class-validator';
import { invalid } from '../../kernel/refusals.js';
import type { EventQuery } from '../../events/event-query.js';

const MAX_FILTER_VALUES = 16;
const DATE_OR_ZONED_TIME = /^\d{4}-\d\d-\d\d(T.+(Z|[+-]\d\d:\d\d))?$/;
const timeRule = { message: '$property must be an ISO 8601 date, or a time with a zone' };

const AsList = (): PropertyDecorator =>
  Transform(({ value }: { value: unknown }) => (typeof value === 'string' ? [value] : value));
const AsTime = (): PropertyDecorator =>
  Transform(({ value }: { value: unknown }) =>
    typeof value === 'string' &&
    DATE_OR_ZONED_TIME.test(value) &&
    isISO8601(value, { strict: true })
      ? new Date(value)
      : value,
  );

/** Which events an operator asks for, on the command line or over REST. */
export class EventFilter {
  @ApiPropertyOptional({ type: [String], description: 'Events of any of these types.' })
  @AsList()
  @IsNotEmpty({ each: true })
  @IsString({ each: true })
  @ArrayMaxSize(MAX_FILTER_VALUES)
  @IsOptional()
  type?: string[];

  @ApiPropertyOptional({ type: [String], description: 'Events with all of these tags.' })
  @AsList()
  @Matches(/^[^:]+:/, { each: true, message: 'tag must have the form name:value' })
  @ArrayMaxSize(MAX_FILTER_VALUES)
  @IsOptional()
  tag?: string[];

  @ApiPropertyOptional({ type: String, description: 'Events of one request or command line.' })
  @IsNotEmpty()
  @IsString()
  @IsOptional()
  correlationId?: string;

  @ApiPropertyOptional({ type: Date, description: 'Events recorded at this time or later.' })
  @AsTime()
  @IsDate(timeRule)
  @IsOptional()
  since?: Date;

  @ApiPropertyOptional({ type: Date, description: 'Events recorded before this time.' })
  @AsTime()
  @IsDate(timeRule)
  @IsOptional()
  until?: Date;
}

export function queryOf({ type, tag, correlationId }: EventFilter): EventQuery {
  const metadata = correlationId === undefined ? undefined : { correlationId };
  return type || tag || metadata ? [{ types: type, tags: tag, metadata }] : [];
}

/** A cursor into the log is a plain position, so a reader can go on from any event that it has seen. */
export function positionOf(text: string | undefined, field = 'after'): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw invalid(field, `${field} must be a position in the log`);
}
