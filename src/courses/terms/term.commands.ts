import { Command } from '@nestjs/cqrs';
import { IsOptional, IsString } from 'class-validator';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import {
  IsCredits,
  IsName,
  IsTerm,
  IsTimeOrDate,
  IsTimeZone,
  Omittable,
} from '../../fields/index.js';
import type { TermFields } from './term.js';

abstract class TermCommand extends Command<AppendResult> {
  @IsTerm() readonly termId: string;
  @IsOptional() @IsTimeOrDate() readonly opensAt?: string | null;
  @IsOptional() @IsTimeOrDate() readonly addUntil?: string | null;
  @IsOptional() @IsTimeOrDate() readonly dropUntil?: string | null;
  @IsOptional() @IsTimeOrDate() readonly withdrawUntil?: string | null;
  @IsOptional() @IsTimeOrDate() readonly endsAt?: string | null;
  @IsOptional() @IsCredits() readonly maxCredits?: number | null;

  constructor(termId: string, fields: Partial<TermFields>) {
    super();
    this.termId = termId;
    this.opensAt = fields.opensAt;
    this.addUntil = fields.addUntil;
    this.dropUntil = fields.dropUntil;
    this.withdrawUntil = fields.withdrawUntil;
    this.endsAt = fields.endsAt;
    this.maxCredits = fields.maxCredits;
  }
}

/** The courses whose `term` is this id follow it from now on, also those defined before it. */
@DomainCommand('define-term')
export class DefineTerm extends TermCommand {
  @IsName() readonly name: string;
  @IsTimeZone() readonly timeZone: string;

  constructor(termId: string, fields: Partial<TermFields> & Pick<TermFields, 'name' | 'timeZone'>) {
    super(termId, fields);
    this.name = fields.name;
    this.timeZone = fields.timeZone;
  }
}

/** What is left out stays, and null removes a date or the limit. */
@DomainCommand('change-term')
export class ChangeTerm extends TermCommand {
  @Omittable() @IsName() readonly name?: string;
  @Omittable() @IsTimeZone() readonly timeZone?: string;
  @Omittable() @IsString() readonly ifMatch?: string;

  constructor(termId: string, fields: Partial<TermFields>, ifMatch?: string) {
    super(termId, fields);
    this.name = fields.name;
    this.timeZone = fields.timeZone;
    this.ifMatch = ifMatch;
  }
}
