import { ApiPropertyOptional } from '@nestjs/swagger';
import { IsIn } from 'class-validator';
import { IsTerm, Omittable, SearchParams, TERM } from '../../fields/index.js';

const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];

/** The search and the filters of the catalogue. */
export class CatalogueParams extends SearchParams {
  @ApiPropertyOptional({ ...TERM, description: 'Keeps the courses of this term.' })
  @Omittable()
  @IsTerm()
  term?: string;

  @ApiPropertyOptional({ enum: DAYS, description: 'Keeps the courses that meet on this day.' })
  @Omittable()
  @IsIn(DAYS)
  day?: string;

  @ApiPropertyOptional({ type: Boolean, description: 'Keeps the courses with a free seat.' })
  @Omittable()
  @IsIn(['true', 'false'])
  free?: string;
}
