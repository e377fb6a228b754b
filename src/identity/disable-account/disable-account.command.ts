import { Command } from '@nestjs/cqrs';
import { type AppendResult, DomainCommand } from '../../event-sourcing/index.js';
import { IsId } from '../../fields/index.js';

@DomainCommand('disable-account')
export class DisableAccount extends Command<AppendResult> {
  @IsId() readonly accountId: string;

  constructor(accountId: string) {
    super();
    this.accountId = accountId;
  }
}
