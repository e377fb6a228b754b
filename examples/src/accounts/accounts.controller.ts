import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { IsString } from 'class-validator';
import { type AppendResult, IsValue } from 'rollbook-toolkit';
import { type Balance, ListBalances, OpenAccount, Transfer } from './messages.js';
import { Money } from './money.js';

class OpenBody {
  @IsString() accountId!: string;
  @IsString() ownerId!: string;
  @IsValue(Money) deposit!: Money;
}

class TransferBody {
  @IsString() from!: string;
  @IsString() to!: string;
  @IsValue(Money) amount!: Money;
}

@Controller()
export class AccountsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post('accounts')
  open(@Body() { accountId, ownerId, deposit }: OpenBody): Promise<AppendResult> {
    return this.commands.execute(new OpenAccount(accountId, ownerId, deposit));
  }

  @Post('transfers')
  transfer(@Body() { from, to, amount }: TransferBody): Promise<AppendResult> {
    return this.commands.execute(new Transfer(from, to, amount));
  }

  @Get('users/:userId/accounts')
  balances(@Param('userId') userId: string): Promise<Balance[]> {
    return this.queries.execute(new ListBalances(userId));
  }
}
