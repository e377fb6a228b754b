import { IsPositive } from 'class-validator';
import fc from 'fast-check';
import {
  DomainEvent,
  InputPipe,
  InvalidInput,
  IsValue,
  listOf,
  nullable,
  oneOf,
  typedId,
  unionOf,
  ValueObject,
  valueType,
} from '../../src/event-sourcing/index.js';
import { collect } from '../support/toolkit.js';
import { useToolkit } from '../support/use-toolkit.js';

@ValueObject({ formerNames: ['purchase-id'] })
class OrderId extends typedId('order-id') {}

@ValueObject()
class CustomerId extends typedId('customer-id') {}

@ValueObject()
class Money extends valueType(
  'money',
  { cents: BigInt, currency: oneOf('EUR', 'USD') },
  ({ cents }) => cents >= 0n || 'must not be negative',
) {
  plus(other: Money) {
    return new Money({ ...this, cents: this.cents + other.cents });
  }
}

@ValueObject()
class Payment extends valueType('payment', {
  parts: listOf(Money),
  due: nullable(Date),
  method: unionOf('kind', { card: { last4: String }, cash: {} }),
}) {}

@DomainEvent('order.paid', { tags: { order: 'orderId' } })
class OrderPaid {
  @IsValue(OrderId) readonly orderId: OrderId;
  @IsPositive() readonly items: number;

  constructor(
    orderId: OrderId,
    readonly content: unknown,
    items = 1,
  ) {
    this.orderId = orderId;
    this.items = items;
  }
}

class PayBody {
  @IsValue(Payment) payment!: Payment;
  @IsValue(nullable(OrderId)) orderId!: OrderId | null;
}

const euros = (cents: bigint) => new Money({ cents, currency: 'EUR' });
const json = {
  parts: [{ cents: '5', currency: 'EUR' }],
  due: '2030-01-02T03:04:05.000Z',
  method: { kind: 'card', last4: '1234' },
};

describe('a value object', () => {
  it('equals one of its class with the same content, and nothing else', () => {
    expect(euros(2n).plus(euros(3n)).equals(euros(5n))).toBe(true);
    expect(euros(5n).equals(euros(6n))).toBe(false);
    expect(new OrderId('a').equals(new CustomerId('a'))).toBe(false);
    expect(new OrderId('a').equals(null)).toBe(false);
  });

  it('is frozen all the way down, and leaves its input alone', () => {
    const parts = [euros(1n)];
    const payment = new Payment({ parts, due: new Date(0), method: { kind: 'cash' } });
    parts.push(euros(2n));
    expect(payment.parts).toHaveLength(1);
    expect(() => (payment.parts as Money[]).pop()).toThrow(TypeError);
    expect(() => payment.due?.setTime(1)).toThrow(TypeError);
  });

  it('goes to plain JSON and back', () => {
    expect(Payment.from(json).parts[0]).toStrictEqual(euros(5n));
    expect(JSON.parse(JSON.stringify(Payment.from(json)))).toEqual(json);
  });

  it.each([
    [{ parts: [{ cents: '-1', currency: 'EUR' }] }, 'payment.parts.0 must not be negative'],
    [{ parts: [{ cents: 1.5, currency: 'EUR' }] }, 'payment.parts.0.cents must be a whole number'],
    [{ parts: [{ cents: 1, currency: 'GBP' }] }, 'currency must be one of EUR, USD'],
    [{ parts: 'none' }, 'payment.parts must be a list'],
    [{ due: '2030-02-30' }, 'payment.due must be a date'],
    [{ due: '2030-01-02T03:04:05' }, 'payment.due must be a date'],
    [{ method: { kind: 'constructor' } }, 'payment.method.kind must be one of card, cash'],
    [{ method: { kind: 'cash', last4: '1' } }, 'payment.method.last4 is not known'],
    [{ method: null }, 'payment.method.kind must be one of'],
  ])('refuses %j', (change, message) => {
    expect(() => Payment.from({ ...json, ...change })).toThrow(InvalidInput);
    expect(() => Payment.from({ ...json, ...change })).toThrow(message);
  });

  it('must be declared, and under a name of its own', () => {
    class Undeclared extends typedId('order-id') {}
    expect(() => new Undeclared('a')).toThrow('needs @ValueObject()');
    expect(() => ValueObject()(Undeclared)).toThrow('both declare the value name "order-id"');
  });

  it('is built from a request body, or refused with its field', async () => {
    const read = (body: object) =>
      new InputPipe().transform(body, { type: 'body', metatype: PayBody });
    const { payment, orderId } = await read({ payment: json, orderId: 'a' });
    expect([payment, orderId]).toStrictEqual([Payment.from(json), new OrderId('a')]);
    await expect(read({ payment: json, orderId: 'a b' })).rejects.toThrow(
      'orderId must be 1 to 200',
    );
    await expect(read({})).rejects.toThrow('payment must be an object');
  });
});

describe('in the store', () => {
  const toolkit = useToolkit();
  const eventsOf = async (id: string) =>
    (await collect(toolkit.store.read([{ tags: [`order:${id}`] }]))).map(({ event }) => event);

  it('any mix of values reads back the same', async () => {
    const text = fc.oneof(
      fc.string({ unit: 'grapheme' }).filter((value) => !value.includes('\0')),
      fc.constantFrom('$value', '$date', '$$', '$', 'toJSON'),
    );
    const date = fc.date({ noInvalidDate: true });
    const money = fc.bigInt({ min: 0n }).map(euros);
    const payment = fc
      .record({
        parts: fc.array(money, { maxLength: 2 }),
        due: fc.option(date),
        method: fc.oneof(
          fc.constant({ kind: 'cash' }),
          text.map((last4) => ({ kind: 'card', last4 })),
        ),
      })
      .map((content) => Payment.from(content));
    const leaf = fc.oneof(
      text,
      fc.double().filter((value) => !Object.is(value, -0)),
      fc.constantFrom(NaN, Infinity, null, true, false),
      fc.bigInt(),
      date,
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
      money,
      payment,
    );
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc.array(fc.option(tie('value'), { nil: undefined }), { maxLength: 3 }),
        fc.array(fc.tuple(text, tie('value')), { maxLength: 3 }).map(Object.fromEntries),
        fc.array(fc.tuple(leaf, tie('value')), { maxLength: 3 }).map((pairs) => new Map(pairs)),
        fc.array(leaf, { maxLength: 3 }).map((items) => new Set(items)),
      ),
    }));
    const events = fc
      .sample(value, { seed: 20_301, numRuns: 500 })
      .map((content) => new OrderPaid(new OrderId('any'), content));
    await toolkit.store.append(events);
    expect(await eventsOf('any')).toStrictEqual(events);
  });

  it('a value is stored under its name, and read under a former one with no check', async () => {
    const { position } = await toolkit.store.append(new OrderPaid(new OrderId('new'), null));
    const [stored] = await collect(toolkit.store.readStored([], { after: position - 1 }));
    expect(stored?.data.orderId).toEqual({ $value: ['order-id', 'new'] });
    await toolkit.dataSource.query(
      `INSERT INTO rollbook.events VALUES ($1, gen_random_uuid(), now(), null, 1, 'order.paid', '{}', $2, '{}')`,
      [position + 1, JSON.stringify({ orderId: { $value: ['purchase-id', 'no longer valid'] } })],
    );
    const [old] = await collect(toolkit.store.read([], { after: position }));
    const { orderId } = old?.event as OrderPaid;
    expect([orderId.constructor, orderId.value]).toEqual([OrderId, 'no longer valid']);
  });

  it.each([
    ['breaks a rule', new OrderPaid(new OrderId('bad'), null, 0), 'items must be a positive'],
    ['holds plain text for a value', new OrderPaid('bad' as never, null), 'orderId must be built'],
  ])('an event that %s is refused with its neighbours', async (_name, event, message) => {
    const events = [new OrderPaid(new OrderId('bad'), null), event];
    await expect(toolkit.store.append(events)).rejects.toThrow(message);
    expect(await eventsOf('bad')).toEqual([]);
  });
});
