import { IsInt, IsString } from 'class-validator';
import {
  Aggregate,
  aggregateHandlers,
  AggregateNotFound,
  AggregateOf,
  Consumers,
  Defaults,
  DocumentStore,
  DomainCommand,
  DomainError,
  DomainEvent,
  fold,
  HandlesCommand,
  MessageRegistry,
  Models,
  On,
  projectAggregate,
  Rebuilds,
  runInContext,
  schedule,
  Snapshot,
  Subtype,
  typedId,
  ValueObject,
} from '../../src/event-sourcing/index.js';
import { forAggregate } from '../../src/event-sourcing/testing/index.js';
import { collect, outcomeOf, range } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { useToolkit } from '../support/use-toolkit.js';

@ValueObject()
class CardId extends typedId('card-id') {}
const card = (text: string) => new CardId(text);

@DomainEvent('card.issued', { tags: { card: 'cardId' } })
class CardIssued {
  constructor(
    readonly cardId: CardId,
    readonly isGold = false,
  ) {}
}

@DomainEvent('card.charged', { tags: { card: 'cardId' } })
class CardCharged {
  constructor(
    readonly cardId: CardId,
    readonly points: number,
  ) {}
}

@DomainCommand('issue-card')
class IssueCard {
  constructor(readonly cardId: CardId) {}
}

@DomainCommand('issue-gold-card')
class IssueGoldCard extends IssueCard {}

@DomainCommand('visit-lounge')
class VisitLounge extends IssueCard {}

@DomainCommand('top-up')
class TopUp extends IssueCard {}

@DomainCommand('charge-card')
@Defaults({ points: 1 })
class Charge {
  @IsString() readonly card: string;
  @IsInt() readonly points?: number;
  constructor(card: string, points?: number) {
    this.card = card;
    this.points = points;
  }
}

@AggregateOf({ tag: 'card', events: [CardIssued] })
@Snapshot('card', { every: 1 })
class Card extends Aggregate<CardId> {
  points = 0;

  @HandlesCommand(IssueCard, { id: 'cardId', creates: true })
  issue() {
    this.record(new CardIssued(this.id));
  }

  @HandlesCommand(TopUp, { id: 'cardId', creates: 'if-missing' })
  topUp(_command: TopUp, { now }) {
    this.record(new CardCharged(this.id, 10));
    return { year: now.getUTCFullYear() };
  }

  @HandlesCommand(Charge, { id: (command) => card(command.card) })
  charge({ points }: Charge) {
    if (this.points + points! < 0) throw new DomainError('no_points', 'Too few points.');
    this.record(new CardCharged(this.id, points!));
    return { points: this.points };
  }

  @On(CardCharged) applyCharge({ points }: CardCharged) {
    this.points += points;
  }
}

@Subtype(CardIssued, ({ isGold }) => isGold)
class GoldCard extends Card {
  @HandlesCommand(IssueGoldCard, { id: 'cardId', creates: true })
  issueGold() {
    this.record(new CardIssued(this.id, true));
  }

  @HandlesCommand(VisitLounge, { id: 'cardId' })
  async visitLounge() {
    await Promise.resolve();
    this.record(new CardCharged(this.id, 5));
  }

  override applyCharge({ points }: CardCharged) {
    this.points += 2 * points;
  }
}

const Cards = projectAggregate('cards', Card, { inline: true, indexes: ['points'] });
const GoldPoints = projectAggregate('gold-points', GoldCard, {
  document: ({ id, points }) => (points > 0 ? { label: `${id.value}: ${points}` } : undefined),
});

const toolkit = useToolkit({
  providers: [aggregateHandlers(Card), Cards, GoldPoints],
  options: { strict: true, commandMetadata: true, conflicts: { maxAttempts: 100 } },
});
const send = (command: object) => toolkit.commands.execute(command);
const eventsOf = (id: string) => collect(toolkit.store.read([{ tags: [`card:${id}`] }]));

describe('a method of an aggregate', () => {
  it('handles its command, and its reply is kept under an idempotency key', async () => {
    const keyed = (key, command) => runInContext({ idempotencyKey: key }, () => send(command));
    const issued = await keyed('issue', new IssueCard(card('a')));
    const charged = await keyed('charge', new Charge('a', 3));

    expect(charged).toMatchObject({ points: 3, eventIds: [expect.any(String)] });
    expect(await keyed('issue', new IssueCard(card('a')))).toEqual(issued);
    expect(await keyed('charge', new Charge('a', 3))).toEqual(charged);
    expect(await outcomeOf(send(new Charge('a', -4)))).toBe('no_points');
  });

  it('needs an aggregate that exists, unless it creates one', async () => {
    const issue = () => outcomeOf(send(new IssueCard(card('b'))));

    expect(await outcomeOf(send(new Charge('b')))).toBe('card_not_found');
    expect((await Promise.all([issue(), issue()])).sort()).toEqual(['card_exists', 'ok']);
    await Promise.all(range(3).map(() => send(new TopUp(card('c')))));
    expect(await send(new Charge('c'))).toMatchObject({ points: 31 });
  });

  it('may belong to a subtype', async () => {
    await send(new IssueGoldCard(card('gold')));
    await send(new IssueCard(card('plain')));
    await send(new VisitLounge(card('gold')));

    expect(await send(new Charge('gold'))).toMatchObject({ points: 12 });
    expect(await outcomeOf(send(new VisitLounge(card('plain'))))).toBe('card_not_found');
    expect(await outcomeOf(send(new IssueGoldCard(card('plain'))))).toBe('card_exists');
  });

  it('is known by name, with the defaults of its command', () => {
    const registry = toolkit.app.get(MessageRegistry);

    expect(registry.create('command', { name: 'charge-card', payload: { card: 'a' } })).toEqual(
      new Charge('a', 1),
    );
    expect(registry.list().find(({ name }) => name === 'charge-card')!.schema).toMatchObject({
      properties: { points: { type: 'integer', default: 1 } },
      required: ['card'],
    });
  });

  it('takes its command in a play with no application', async () => {
    const play = forAggregate(Card, card('a'));

    await play
      .given(new IssueCard(card('a')))
      .when(new Charge('a'))
      .thenEvents(new CardCharged(card('a'), 1))
      .thenResult({ points: 1 });
    await play
      .at('2031-05-05')
      .when(new TopUp(card('a')))
      .thenResult({ year: 2031 });
    await play
      .given(new IssueGoldCard(card('a')))
      .when(new VisitLounge(card('a')))
      .thenState({ points: 10 });
    await play.race(new IssueCard(card('a')), new IssueCard(card('a'))).thenCount(1);
    await play.when(new Charge('a')).thenThrows(AggregateNotFound);
    await play.when(new Charge('b')).thenThrows('this play is about "a"');
    await play.when(new Date()).thenThrows('no method of Card handles it');
  });

  it('must say where the id is, and be in an aggregate to do so', () => {
    class Service {}

    expect(() => HandlesCommand(Charge)(Card.prototype, 'charge', {})).toThrow('which aggregate');
    expect(() => HandlesCommand(Charge, { id: 'card' })(Service.prototype, 'charge', {})).toThrow(
      'is not in an Aggregate',
    );
  });
});

it('keeps aggregates as documents, with their ids and subtypes', async () => {
  const { app, store } = toolkit;
  const documents = app.get(DocumentStore);
  await store.append([new CardIssued(card('d')), new CardIssued(card('e'), true)]);
  const { position } = await store.append(
    ['d', 'e', 'e'].map((id) => new CardCharged(card(id), 100)),
  );
  await app.get(Consumers).waitFor('gold-points', position);

  expect(await documents.get(Cards.documents, 'd')).toStrictEqual({
    id: card('d'),
    points: 100,
    version: 2,
  });
  expect((await documents.find(Cards.documents, { where: { points: 400 } })).items).toMatchObject([
    { id: 'e' },
  ]);
  expect(await documents.get(GoldPoints.documents, 'd')).toBeUndefined();
  expect(await documents.get(GoldPoints.documents, 'e')).toEqual({ label: 'e: 400' });
  expect(await app.get(Rebuilds).verify('cards')).toMatchObject({ identical: true });

  const emptied = await store.append(new CardCharged(card('e'), -200));
  await app.get(Consumers).waitFor('gold-points', emptied.position);
  expect(await documents.get(GoldPoints.documents, 'e')).toBeUndefined();
});

it('gives folds and aggregates as of a position, a time or when their events occurred', async () => {
  const { app, store, repository } = toolkit;
  const models = app.get(Models);
  const id = card('past');
  const on = (day: string, event: object) =>
    runInContext({ occurredAt: new Date(day) }, () => store.append(event));
  await on('2020-01-01', new CardIssued(id));
  const { position } = await on('2020-03-01', new CardCharged(id, 1));
  await on('2020-02-01', new CardCharged(id, 10));
  await store.append(new CardCharged(id, 100));
  // This leaves a snapshot, which must not serve the past.
  await models.load(Card, id);
  const total = fold({ tags: ['card'], initial: 0 }).on(
    CardCharged,
    (sum, { points }) => sum + points,
  );
  const february = new Date('2020-02-01');

  for (const [asOf, points] of [
    [{ position }, 1],
    [{ occurredAt: february }, 10],
    [{ occurredAt: february, position }, 0],
    [{ occurredAt: new Date('2021-01-01') }, 11],
    [{ time: new Date('9999-01-01') }, 111],
  ] as const) {
    expect(await repository.state({ points: total({ card: id }) }, asOf)).toEqual({ points });
    expect(await models.load(Card, id, asOf)).toMatchObject({ points });
  }
  expect(await models.find(Card, id, { time: february })).toBeUndefined();
  const past = await models.load(new Card(id), { position });
  expect(past.version).toBe(2);
  await expect(models.save(past)).rejects.toThrow('shows the past');
  await expect(models.load(Card, id, february as never)).rejects.toThrow('asOf');
});

it("stores a command's id and time with its events", async () => {
  const before = new Date().toISOString();
  await runInContext({ correlationId: 'visit' }, async () => {
    await send(new IssueCard(card('m')));
    await send(new Charge('m'));
  });
  await toolkit.store.append([new CardCharged(card('m'), 0), schedule(new Charge('m'))]);
  const records = await until(async () => (await eventsOf('m')).length === 4 && eventsOf('m'));
  const [issued, charged, appended, scheduled] = records.map(({ metadata }) => metadata);

  expect(issued).toMatchObject({ causationId: 'visit', _commandId: expect.any(String) });
  expect(new Set([issued, charged, scheduled].map((one) => one!._commandId)).size).toBe(3);
  const times = [before, issued!._commandAt, records[0]!.recordedAt.toISOString()];
  expect(times.toSorted()).toEqual(times);
  expect(appended).not.toHaveProperty('_commandId');
  expect(scheduled).toMatchObject({ causationId: records[2]!.id, _commandId: expect.any(String) });
});
