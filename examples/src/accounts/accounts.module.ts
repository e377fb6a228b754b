import { Module } from '@nestjs/common';
import { AccountsController } from './accounts.controller.js';
import { Accounts } from './accounts.js';
import { Printer, Receipts } from './receipts.js';

@Module({ controllers: [AccountsController], providers: [Accounts, Receipts, Printer] })
export class AccountsModule {}
