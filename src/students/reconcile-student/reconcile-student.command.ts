import { Command } from '@nestjs/cqrs';
import { IsOptional } from 'class-validator';
import { type AppendResult, DomainCommand, Personal } from '../../event-sourcing/index.js';
import { IsEmailAddress, IsId, IsName } from '../../fields/index.js';
import { ERASED_NAME, THE_STUDENT } from '../personal.js';

/** Registers the student, or changes the existing one to match, as `ChangeStudent` does. */
@DomainCommand('reconcile-student')
@Personal(THE_STUDENT, { name: ERASED_NAME, email: null })
export class ReconcileStudent extends Command<AppendResult> {
  @IsId() readonly studentId: string;
  @IsName() readonly name: string;
  @IsOptional() @IsEmailAddress() readonly email?: string | null;

  constructor(studentId: string, name: string, email?: string | null) {
    super();
    this.studentId = studentId;
    this.name = name;
    this.email = email;
  }
}
