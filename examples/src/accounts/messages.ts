import { Command, Query } from '@nestjs/cqrs';
import { Matches } from 'class-validator';
import { type AppendResult, DomainCommand, DomainQuery, IsValue } from 'rollbook-toolkit';
import { ID } from '../users/commands.js';
import { Money } from './money.js';

@DomainCommand('open-account')
export class OpenAccount extends Command<AppendResult> {
  @Matches(ID) readonly accountId: string;
  @Matches(ID) readonly ownerId: string;
  @IsValue(Money) readonly deposit: Money;

  constructor(accountId: string, ownerId: string, deposit: Money) {
    super();
    this.accountId = accountId;
    this.ownerId = ownerId;
    this.deposit = deposit;
  }
}

@DomainCommand('transfer')
export class Transfer extends Command<AppendResult> {
  @Matches(ID) readonly from: string;
  @Matches(ID) readonly to: string;
  @IsValue(Money) readonly amount: Money;

  constructor(from: string, to: string, amount: Money) {
    super();
    this.from = from;
    this.to = to;
    this.amount = amount;
  }
}

export interface Balance {
  readonly accountId: string;
  readonly balance: Money;
}

@DomainQuery('list-balances')
export class ListBalances extends Query<Balance[]> {
  @Matches(ID) readonly ownerId: string;

  constructor(ownerId: string) {
    super();
    this.ownerId = ownerId;
  }
}
