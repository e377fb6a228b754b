import { ApiPropertyOptional } from '@nestjs/swagger';
import { IsIn } from 'class-validator';
import { type Weekday, WEEKDAYS } from '../../courses/index.js';
import { IsTerm, Omittable, SearchParams, TERM } from '../../fields/index.js';

/** The search and the filters of the catalogue. */
export class CatalogueParams extends SearchParams {
  @ApiPropertyOptional({ ...TERM, description: 'Keeps the courses of this term.' })
  @Omittable()
  @IsTerm()
  term?: string;

  @ApiPropertyOptional({ enum: WEEKDAYS, description: 'Keeps the courses that meet on this day.' })
  @Omittable()
  @IsIn(WEEKDAYS)
  day?: Weekday;

  @ApiPropertyOptional({ type: Boolean, description: 'Keeps the courses with a free seat.' })
  @Omittable()
  @IsIn(['true', 'false'])
  free?: string;
}
