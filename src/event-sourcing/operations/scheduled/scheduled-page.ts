import { ApiPropertyOptional } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { ArrayMaxSize, IsIn, IsOptional, IsString } from 'class-validator';
import { invalid } from '../../kernel/refusals.js';
import {
  SCHEDULED_STATUSES,
  type ScheduledCommand,
  type ScheduledCommands,
} from '../../scheduling/scheduled-commands.js';
import type { ScheduledStatus } from '../../scheduling/stored-command.js';
import { decodeCursor, type Page, pageOf, PageParams } from '../http/paging.js';

const ORDERS = ['stored', 'due'] as const;
const MAX_MENTIONS = 50;

export class ScheduledParams extends PageParams {
  @ApiPropertyOptional({ enum: SCHEDULED_STATUSES })
  @IsIn(SCHEDULED_STATUSES)
  @IsOptional()
  status?: ScheduledStatus;

  @ApiPropertyOptional({ type: String, description: 'The name under which it was stored.' })
  @IsString()
  @IsOptional()
  name?: string;

  @ApiPropertyOptional({ type: String })
  @IsString()
  @IsOptional()
  key?: string;

  @ApiPropertyOptional({
    type: [String],
    maxItems: MAX_MENTIONS,
    description: 'Keeps those whose name, key or payload holds any of these texts.',
  })
  @Transform(({ value }: { value: unknown }) => (value === undefined ? value : [value].flat()))
  @ArrayMaxSize(MAX_MENTIONS)
  @IsString({ each: true })
  @IsOptional()
  mentions?: string[];

  @ApiPropertyOptional({ enum: ORDERS, default: 'stored' })
  @IsIn(ORDERS)
  @IsOptional()
  order?: (typeof ORDERS)[number];
}

export async function scheduledPage(
  scheduled: ScheduledCommands,
  { status, name, key, mentions, order, limit, after }: ScheduledParams,
): Promise<Page<ScheduledCommand>> {
  const [last] = after === undefined ? ['0'] : decodeCursor(after);
  const [, sequence, dueAt] = /^(\d{1,15})(?:@(-?\d{1,15}))?$/.exec(last) ?? [];
  if (!sequence) throw invalid('after', 'must be the "next" of an earlier page');
  const rows = await scheduled.list({
    ...{ status, name, key, mentions, order, after: Number(sequence), limit: limit + 1 },
    afterDueAt: dueAt ? new Date(Number(dueAt)) : undefined,
  });
  return pageOf(rows, limit, (row) =>
    order === 'due' ? `${row.sequence}@${row.dueAt.getTime()}` : String(row.sequence),
  );
}
