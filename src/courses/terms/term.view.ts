import { ApiProperty } from '@nestjs/swagger';
import { CREDITS, ETAG, etagOf, NAME, TERM, TIME } from '../../fields/index.js';
import type { Term } from './term.js';

const DATE = { ...TIME, nullable: true } as const;

export class TermView implements Term {
  @ApiProperty(TERM) termId!: string;
  @ApiProperty(NAME) name!: string;
  @ApiProperty({ example: 'America/New_York' }) timeZone!: string;
  @ApiProperty(DATE) opensAt!: string | null;
  @ApiProperty(DATE) addUntil!: string | null;
  @ApiProperty(DATE) dropUntil!: string | null;
  @ApiProperty(DATE) withdrawUntil!: string | null;
  @ApiProperty(DATE) endsAt!: string | null;
  @ApiProperty({ ...CREDITS, nullable: true }) maxCredits!: number | null;
  @ApiProperty(ETAG) etag!: string;
}

export function viewOfTerm(term: Term): TermView {
  const { termId, name, timeZone, opensAt, addUntil, dropUntil, withdrawUntil, endsAt } = term;
  const dates = { opensAt, addUntil, dropUntil, withdrawUntil, endsAt };
  const view = { termId, name, timeZone, ...dates, maxCredits: term.maxCredits };
  return { ...view, etag: etagOf(view) };
}
