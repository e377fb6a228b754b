import { DomainError, oneOf, ValueObject, valueType } from 'rollbook-toolkit';

@ValueObject()
export class Money extends valueType(
  'money',
  { cents: BigInt, currency: oneOf('EUR', 'USD') },
  ({ cents }) => cents >= 0n || 'must not be negative',
) {
  plus(other: Money): Money {
    return new Money({ cents: this.cents + this.centsOf(other), currency: this.currency });
  }

  minus(other: Money): Money {
    return new Money({ cents: this.cents - this.centsOf(other), currency: this.currency });
  }

  covers(other: Money): boolean {
    return this.cents >= this.centsOf(other);
  }

  private centsOf({ cents, currency }: Money): bigint {
    if (currency === this.currency) return cents;
    throw new DomainError('wrong_currency', `Give an amount in ${this.currency}, not ${currency}.`);
  }
}
