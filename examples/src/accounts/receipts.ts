import { Injectable, Logger } from '@nestjs/common';
import { EventsHandler } from '@nestjs/cqrs';
import { Durable, type DurableContext } from 'rollbook-toolkit';
import { AccountCredited, AccountDebited } from './events.js';

/** Where receipts go. This one writes them to the log. */
@Injectable()
export class Printer {
  async print(text: string): Promise<void> {
    new Logger('Receipts').log(text);
  }
}

/** Each account's receipts come in order, and up to eight accounts are served at a time. */
@EventsHandler(AccountDebited, AccountCredited)
@Durable('receipts', { partitionBy: 'account', concurrency: 8 })
export class Receipts {
  constructor(private readonly printer: Printer) {}

  handle(event: AccountDebited | AccountCredited, { record }: DurableContext): Promise<void> {
    const { cents, currency } = event.amount;
    const sign = event instanceof AccountDebited ? '-' : '+';
    return this.printer.print(
      `${record.tenant} ${event.accountId}: ${sign}${cents} ${currency} cents`,
    );
  }
}
