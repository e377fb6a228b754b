import { EventsHandler } from '@nestjs/cqrs';
import {
  type Append,
  type AppendResult,
  currentContext,
  DomainError,
  type Enrichment,
  type EventRecord,
  fold,
  Inline,
  runInContext,
  type StoredEvent,
  type StoreHooks,
  StorePlugin,
} from '../../src/event-sourcing/index.js';
import { collect, outcomeOf } from '../support/toolkit.js';
import { useToolkit } from '../support/use-toolkit.js';
import { Said, words } from './fixtures/words.js';

const calls: string[] = [];

function tracer(name: string, order: number) {
  @StorePlugin({ order })
  class Tracer implements StoreHooks {
    async aroundAppend(append: Append, next: () => Promise<AppendResult>) {
      calls.push(`${name} enters`);
      return next().finally(() => calls.push(`${name} leaves ${words(append.events)}`));
    }

    beforeAppend(events: readonly object[]) {
      calls.push(`${name} checks ${words(events)}`);
      if (words(events) === 'taboo') throw new DomainError('taboo', 'Not that.');
    }

    afterCommit(records: readonly EventRecord[]) {
      calls.push(`${name} committed ${words(records.map(({ event }) => event))}`);
      throw new Error('This is only logged.');
    }

    afterRollback(records: readonly EventRecord[], error: unknown) {
      calls.push(`${name} lost ${words(records.map(({ event }) => event))}: ${String(error)}`);
    }

    afterRead(events: readonly StoredEvent[]) {
      calls.push(`${name} read ${words(events.map(({ data }) => data))}`);
      return Promise.reject(new Error('This is only logged.'));
    }
  }
  return Tracer;
}

@StorePlugin()
class Tenants implements StoreHooks {
  enrich(event: object): Enrichment | undefined {
    const { actor } = currentContext();
    if (words([event]) === 'reserved') return { metadata: { _secret: 1 } };
    return actor ? { tags: [`tenant:${actor}`], metadata: { tenant: actor } } : undefined;
  }
}

@EventsHandler(Said)
@Inline()
class Fragile {
  handle({ word }: Said) {
    if (word === 'crash') throw new Error('Broken');
  }
}

describe('store plugins', () => {
  const toolkit = useToolkit({
    providers: [tracer('inner', 1), tracer('outer', -1), Tenants, Fragile],
  });
  const say = (word: string) => toolkit.store.append(new Said(word));
  const callsWith = (pattern: RegExp) => calls.filter((call) => pattern.test(call));

  beforeEach(() => void (calls.length = 0));

  it('wrap a decision in their order, and see its events', async () => {
    await toolkit.repository.decide({}, () => new Said('hello'));
    expect(callsWith(/enters|checks|leaves/)).toEqual([
      'outer enters',
      'inner enters',
      'outer checks hello',
      'inner checks hello',
      'inner leaves hello',
      'outer leaves hello',
    ]);
    expect(callsWith(/committed|lost/)).toEqual(['outer committed hello', 'inner committed hello']);
  });

  it('refuse one write and no other', async () => {
    const outcomes = await Promise.all(
      ['a', 'taboo', 'reserved', 'b'].map((word) => outcomeOf(say(word))),
    );
    expect(outcomes).toEqual(['ok', 'taboo', 'invalid_input', 'ok']);
    expect(await toolkit.store.tags({ prefix: 'word:' })).toEqual([
      'word:a',
      'word:b',
      'word:hello',
    ]);
  });

  it('hear of a rollback, and of no commit', async () => {
    await expect(say('crash')).rejects.toThrow('Broken');
    expect(callsWith(/committed|lost/)).toEqual([
      'outer lost crash: Error: Broken',
      'inner lost crash: Error: Broken',
    ]);
  });

  it("add tags and metadata from each caller's own context", async () => {
    await Promise.all(['x', 'y'].map((actor) => runInContext({ actor }, () => say(`by-${actor}`))));
    const records = await collect(toolkit.store.read([{ tags: ['tenant:y'] }]));
    expect(records).toMatchObject([{ event: { word: 'by-y' }, metadata: { tenant: 'y' } }]);
  });

  it('hear of reads, those of folds too', async () => {
    await collect(toolkit.store.read([{ tags: ['word:a'] }]));
    const said = fold({ tags: ['word'], initial: false }).on(Said, () => true);
    await toolkit.repository.state({ said: said({ word: 'b' }) });
    expect(calls).toEqual(['outer read a', 'inner read a', 'outer read b', 'inner read b']);
  });

  it('tags are listed page by page, and a prefix is plain text', async () => {
    await toolkit.store.append(['%1', '%2', '%2', '%3', '_'].map((word) => new Said(word)));
    const page = (after?: string) => toolkit.store.tags({ prefix: 'word:%', after, limit: 2 });
    expect([await page(), await page('word:%2')]).toEqual([['word:%1', 'word:%2'], ['word:%3']]);
    await expect(toolkit.store.tags({ limit: 0 })).rejects.toThrow('limit must be');
  });
});
