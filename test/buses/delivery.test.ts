import { Inject, Scope } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { AsyncContext, CommandHandler, EventsHandler } from '@nestjs/cqrs';
import {
  Aggregate,
  AggregateOf,
  Consumers,
  DomainEvent,
  Durable,
  EventStore,
  fold,
  Inline,
  Models,
  On,
  Projector,
} from '../../src/event-sourcing/index.js';
import { collect } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { useToolkit } from '../support/use-toolkit.js';

@DomainEvent('paid', { tags: { till: 'till' } })
class Paid {
  constructor(readonly till: string) {}
}

// Defined before the subclass is, as it would be in another file.
const payments = fold({ tags: ['till'], initial: 0 }).on(Paid, (count) => count + 1);

@DomainEvent('tipped', { tags: { till: 'till' } })
class Tipped extends Paid {}

@DomainEvent('counted')
class Counted {
  coins = [{ cents: 5 }];
  seen = new Set(['a']);
  byKind = new Map([['copper', { count: 1 }]]);
  at = new Date(0);
}

@DomainEvent('opened')
class Opened {}

const calls: string[] = [];
const received: object[] = [];

function handler(
  name: string,
  events: (new (...args: never[]) => object)[],
  mark?: ClassDecorator,
) {
  @EventsHandler(...events)
  class Handler {
    handle(event: object) {
      calls.push(name);
      received.push(event);
    }
  }
  mark?.(Handler);
  return Handler;
}

function projector(name: string, inline: boolean) {
  @Projector(`${name}-parent`, { inline })
  class Parent {
    @On(Paid) paid() {
      calls.push(`${name} parent`);
    }
  }
  @Projector(`${name}-both`, { inline })
  class Both {
    @On(Paid, Tipped) any() {
      calls.push(`${name} both`);
    }
  }
  @Projector(`${name}-each`, { inline })
  class Each {
    @On(Paid) paid() {
      calls.push(`${name} each: paid`);
    }
    @On(Tipped) tipped() {
      calls.push(`${name} each: tipped`);
    }
  }
  return [Parent, Both, Each];
}

class Open {}

@CommandHandler(Open, { scope: Scope.REQUEST })
class OpenHandler {
  constructor(private readonly store: EventStore) {}
  execute(command: Open) {
    const event = new Opened();
    AsyncContext.merge(command, event);
    return this.store.append(event);
  }
}

@EventsHandler(Opened, { scope: Scope.REQUEST })
class OpenedHandler {
  constructor(@Inject(REQUEST) private readonly request: object) {}
  handle() {
    received.push(this.request);
  }
}

const toolkit = useToolkit({
  options: { strict: true },
  providers: [
    handler('plain parent', [Paid]),
    handler('plain both', [Paid, Tipped]),
    handler('inline parent', [Paid], Inline()),
    handler('inline both', [Paid, Tipped], Inline()),
    handler('durable parent', [Paid], Durable('durable-parent')),
    handler('durable both', [Paid, Tipped], Durable('durable-both')),
    ...projector('near', true),
    ...projector('far', false),
    handler('late', [Counted], Inline({ order: 5 })),
    handler('listed first', [Counted], Inline()),
    handler('after the commit', [Counted]),
    handler('listed second', [Counted], Inline({ order: 0 })),
    handler('early', [Counted], Inline({ order: -5 })),
    OpenHandler,
    OpenedHandler,
  ],
});

beforeEach(() => {
  calls.length = received.length = 0;
});

describe('an event whose class extends another', () => {
  it('reaches each handler and projector of the parent once', async () => {
    const { position } = await toolkit.store.append(new Tipped('a'));
    const consumers = toolkit.app.get(Consumers);
    for (const name of ['durable-parent', 'durable-both', 'far-parent', 'far-both', 'far-each']) {
      await consumers.waitFor(name, position);
    }
    const kinds = ['plain', 'inline', 'durable', 'near', 'far'];
    expect(calls.sort()).toEqual(
      [
        ...kinds.flatMap((kind) => [`${kind} parent`, `${kind} both`]),
        'near each: tipped',
        'far each: tipped',
      ].sort(),
    );
  });

  it('counts for the folds, aggregates and queries of the parent', async () => {
    @AggregateOf({ tag: 'till' })
    class Till extends Aggregate {
      payments = 0;
      @On(Paid) paid() {
        this.payments++;
      }
    }
    const { store, repository, app } = toolkit;
    await store.append([new Paid('b'), new Tipped('b')]);
    const weighted = payments.on(Tipped, (count) => count + 10);
    expect(
      await repository.state({ all: payments({ till: 'b' }), weighted: weighted({ till: 'b' }) }),
    ).toEqual({ all: 2, weighted: 11 });
    expect((await app.get(Models).load(Till, 'b')).payments).toBe(2);
    expect(await store.count([{ types: [Paid], tags: ['till:b'] }])).toBe(2);
    expect(await store.count([{ types: ['paid'], tags: ['till:b'] }])).toBe(1);
    await until(() => calls.filter((call) => /^(far|durable)/.test(call)).length === 10);
  });
});

it('runs inline handlers by their order, then as they are listed, and before plain ones', async () => {
  await toolkit.store.append(new Counted());
  await until(() => calls.length === 5);
  expect(calls).toEqual(['early', 'listed first', 'listed second', 'late', 'after the commit']);
});

it('gives handlers and reads a frozen copy, and leaves the appended object alone', async () => {
  const original = new Counted();
  const { position } = await toolkit.store.append(original);
  await until(() => received.length === 5);
  const [read] = await collect(toolkit.store.read([], { after: position - 1 }));
  original.coins.push({ cents: 1 });

  for (const event of [...received, read!.event] as Counted[]) {
    expect(() => (event.at = new Date())).toThrow('read only');
    expect(() => (event.coins[0]!.cents = 1)).toThrow('read only');
    expect(() => event.coins.push({ cents: 1 })).toThrow('not extensible');
    expect(() => (event.byKind.get('copper')!.count = 2)).toThrow('read only');
    expect(() => event.byKind.clear()).toThrow('frozen');
    expect(() => event.seen.add('b')).toThrow('frozen');
    expect(() => event.at.setTime(1)).toThrow('frozen');
    expect(event.coins).toEqual([{ cents: 5 }]);
  }
});

it("gives a request-scoped event handler the request that was merged from the event's command", async () => {
  const request = new AsyncContext();
  await toolkit.commands.execute(new Open(), request);
  await until(() => received.length === 1);
  expect(received[0]).toBe(request);
});
