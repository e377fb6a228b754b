// The application code that blocks of the docs mention and do not show. It is only compiled.
import type { CanActivate } from '@nestjs/common';
import type { CommandBus } from '@nestjs/cqrs';
import type { CloudEvent, DomainError, EventRepository, Fold } from 'rollbook';
import type { Scenario } from 'rollbook/testing';

type Refusal = new (subject: string) => DomainError;

export declare class AppModule {}
export declare class AuthModule {}
export declare const OperatorGuard: new () => CanActivate;
export declare const commands: CommandBus;
export declare const scenario: Scenario;
export declare const actor: string, idempotencyKey: string, token: string;
export declare const broker: { send(event: CloudEvent, options: object): Promise<void> };
export declare function record(message: object, milliseconds: number): void;
export declare function addDays(time: Date, days: number): Date;
export declare const repository: EventRepository;

// The registration service
export declare class SubscribeStudent {
  readonly studentId: string;
  readonly courseId: string;
}
export declare class StudentSubscribed {
  constructor(studentId: string, courseId: string);
}
export declare const freeSeats: Fold<'course', number>, coursesOf: Fold<'student', string[]>;

// A shop
export declare const id: string;
export declare class OrderPlaced {}
export declare class CustomerErased {
  constructor(customerId: string);
}
export declare const openOrders: Fold<'customer', number>, OrdersAreOpen: Refusal;

// A library
export declare const bookId: string;
export declare class LendBook {
  constructor(bookId: string);
  readonly bookId: string;
}
export declare class ReturnBook extends LendBook {}
export declare class RecallBook extends LendBook {}
export declare class CancelOrder {
  constructor(orderId: string);
}
export declare class ChargeAbandoned extends CancelOrder {}
export declare class GetLoan extends LendBook {}
export declare class BookLent extends LendBook {}
export declare class BookReturned extends LendBook {}
export declare class BranchClosed {
  readonly branchId: string;
}
export declare class CloseAccount {
  constructor(readerId: string);
}
export declare class Branches {
  of(principal: unknown): string;
}
export interface Loan {
  readonly readerId: string;
}
export declare const loanOf: Fold<'book', Loan | null>;
export declare function booksOnLoan(branchId: string): Promise<string[]>;
export declare function readerIdOf(data: unknown): string;

// A bank
export declare class AccountOpened {
  readonly kind: 'current' | 'savings';
}
export declare class MoneyBooked {
  constructor(accountId: string, amount: number);
  readonly amount: number;
}
export declare class YearClosed {}
export declare class Transfer {
  readonly from: string;
  readonly to: string;
  readonly amount: number;
}
export declare class UserRegistered {
  constructor(userId: string, name: string);
}
export declare const Overdrawn: Refusal, NameTaken: Refusal;
export { Account } from '../../examples/src/accounts/account.js';
export { Money } from '../../examples/src/accounts/money.js';
export { UserName as Email } from '../../examples/src/users/user-name.js';

// A cinema
export declare class CinemaModule {}
export declare class ShowPlanned {
  constructor(showId: string, seats: number);
}
export declare class SellTicket {
  constructor(showId: string, guest: string);
}
export declare class TicketSold extends SellTicket {
  readonly showId: string;
}
export declare const SoldOut: Refusal;
export declare const seatsLeft: Fold<'show', number>;
export declare function sell(showId: string, guest: string, left: number): TicketSold;
export declare class Ring {
  constructor(times: number);
}
export declare class NoteTaken {}
