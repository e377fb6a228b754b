import { ApiPropertyOptional } from '@nestjs/swagger';
import { IsIn, IsOptional, IsString } from 'class-validator';
import { invalid } from '../../kernel/refusals.js';
import {
  SCHEDULED_STATUSES,
  type ScheduledCommand,
  type ScheduledCommands,
} from '../../scheduling/scheduled-commands.js';
import type { ScheduledStatus } from '../../scheduling/stored-command.js';
import { decodeCursor, type Page, pageOf, PageParams } from '../http/paging.js';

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
}

export async function scheduledPage(
  scheduled: ScheduledCommands,
  { status, name, key, limit, after }: ScheduledParams,
): Promise<Page<ScheduledCommand>> {
  const [last] = after === undefined ? ['0'] : decodeCursor(after);
  if (!/^\d{1,15}$/.test(last)) throw invalid('after', 'must be the "next" of an earlier page');
  const rows = await scheduled.list({ status, name, key, after: Number(last), limit: limit + 1 });
  return pageOf(rows, limit, ({ sequence }) => String(sequence));
}
