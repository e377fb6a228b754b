import { plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import { decodeEvent, encodeEvent } from '../../src/event-sourcing/events/event-codec.js';
import {
  Defaults,
  DomainEvent,
  IsValue,
  listOf,
  nullable,
  oneOf,
  unionOf,
  ValueObject,
  valueType,
  withDefault,
} from '../../src/event-sourcing/index.js';

@ValueObject()
class Price extends valueType('price', {
  cents: Number,
  currency: withDefault(oneOf('EUR', 'USD'), 'EUR'),
  taxes: withDefault(listOf({ name: String, rate: withDefault(Number, 0.2) }), []),
  terms: withDefault(nullable(unionOf('kind', { late: { days: withDefault(Number, 30) } })), null),
}) {}

@DomainEvent('offer.made', { tags: { shop: 'shop' } })
@Defaults({ shop: 'main', notes: [] })
class OfferMade {
  constructor(
    readonly price: Price,
    readonly shop?: string | null,
    readonly notes?: string[],
  ) {}
}

@DomainEvent('offer.renewed')
@Defaults({ shop: 'outlet' })
class OfferRenewed extends OfferMade {}

const price = new Price({ cents: 5 });
const read = (data) =>
  decodeEvent({ type: 'offer.made', version: 1, tags: [], metadata: {}, data } as never)
    .event as OfferMade;

it("fills in a value's fields that are left out, and checks those that are given", () => {
  expect(price.toJSON()).toEqual({ cents: 5, currency: 'EUR', taxes: [], terms: null });
  expect(Price.from({ cents: 5, currency: 'USD' }).currency).toBe('USD');
  expect(() => Price.from({ cents: 5, currency: null })).toThrow('price.currency');
  expect(() => withDefault(Number, 'one' as never)).toThrow('must be a finite number');
});

it('stores an event with its defaults, and tags it by them', () => {
  expect(encodeEvent(Object.freeze(new OfferMade(price)))).toMatchObject({
    tags: ['shop:main'],
    data: { shop: 'main', notes: [] },
  });
  expect(encodeEvent(new OfferMade(price, null)).data.shop).toBeNull();
  expect(encodeEvent(new OfferRenewed(price)).data).toMatchObject({ shop: 'outlet', notes: [] });
});

it('gives defaults to what was stored before its fields existed', () => {
  const older = { cents: 5, taxes: [{ name: 'vat' }], terms: { kind: 'late' } };

  expect(read({ price: { $value: ['price', { cents: 5 }] } })).toEqual(
    new OfferMade(price, 'main', []),
  );
  expect(read({ price: { $value: ['price', older] } }).price.toJSON()).toEqual({
    cents: 5,
    currency: 'EUR',
    taxes: [{ name: 'vat', rate: 0.2 }],
    terms: { kind: 'late', days: 30 },
  });
});

it("fills in a request's body", () => {
  class Body {
    @IsValue(withDefault(Price, price)) price!: Price;
  }
  const body = plainToInstance(Body, {});

  expect([body.price, validateSync(body)]).toEqual([price, []]);
});
