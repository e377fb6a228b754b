import { Command } from '@nestjs/cqrs';
import { IsOptional, IsString } from 'class-validator';
import { type AppendResult, DomainCommand, Personal } from '../../event-sourcing/index.js';
import { IsEmailAddress, IsId, IsName, Omittable } from '../../fields/index.js';
import { ERASED_NAME, THE_STUDENT } from '../personal.js';

/** What is left out stays as it is. An `email` of null removes the address. */
@DomainCommand('change-student')
@Personal(THE_STUDENT, { name: ERASED_NAME, email: null })
export class ChangeStudent extends Command<AppendResult> {
  @IsId() readonly studentId: string;
  @Omittable() @IsName() readonly name?: string;
  @IsOptional() @IsEmailAddress() readonly email?: string | null;
  @Omittable() @IsString() readonly ifMatch?: string;

  constructor(studentId: string, name?: string, email?: string | null, ifMatch?: string) {
    super();
    this.studentId = studentId;
    this.name = name;
    this.email = email;
    this.ifMatch = ifMatch;
  }
}
