import { ApiProperty } from '@nestjs/swagger';
import { ID, TIME } from '../../fields/index.js';
import { PLACE_STATUSES, type PlaceStatus } from '../events.js';
import type { WaitlistPlace } from './waitlist-place.entity.js';

export class WaitlistPlaceView {
  @ApiProperty(ID) studentId!: string;
  @ApiProperty(ID) courseId!: string;

  @ApiProperty({ type: 'integer', minimum: 1, description: 'Counts those with an offer too.' })
  place!: number;

  @ApiProperty({ type: 'string', enum: PLACE_STATUSES }) status!: PlaceStatus;

  @ApiProperty({
    ...TIME,
    nullable: true,
    description: 'When the offer runs out, if there is one.',
  })
  expiresAt!: string | null;
}

export function viewOf(
  { studentId, courseId, expiresAt }: WaitlistPlace,
  place: number,
): WaitlistPlaceView {
  const status = expiresAt ? 'offered' : 'waiting';
  return { studentId, courseId, place, status, expiresAt: expiresAt?.toISOString() ?? null };
}
