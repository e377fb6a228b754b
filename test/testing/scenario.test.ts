import { Injectable, Module } from '@nestjs/common';
import { CommandHandler } from '@nestjs/cqrs';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DataSource, EntitySchema } from 'typeorm';
import {
  AppendConflict,
  EventStore,
  On,
  Projector,
  schedule,
  unschedule,
} from '../../src/event-sourcing/index.js';
import { like, Scenario, testId } from '../../src/event-sourcing/testing/index.js';
import { queryOnce, serverUrl } from '../support/postgres.js';
import {
  CINEMA,
  failureOf,
  ListShows,
  NoteTaken,
  Ring,
  SeatsLeft,
  SellCarelessly,
  SellTicket,
  Show,
  ShowDropped,
  ShowPlanned,
  SoldOut,
  TakeNote,
  TicketSold,
} from './fixtures/cinema.js';

const oneSeat = new ShowPlanned('late', 1);
const sellTo = (guest: string) => new SellTicket('late', guest);
const soldTo = (guest: string) => new TicketSold('late', guest);

const Visit = new EntitySchema<{ id: number }>({
  name: 'visit',
  columns: { id: { type: 'integer', primary: true, generated: true } },
});

describe('a scenario', () => {
  let scenario: Scenario;
  beforeAll(async () => {
    scenario = await Scenario.start({
      providers: CINEMA,
      serverUrl,
      dataSource: { entities: [Visit], synchronize: true },
    });
  });
  afterAll(() => scenario.close());

  it('counts only what when caused, and starts every play from an empty log', async () => {
    const planned = scenario.given(oneSeat);
    await planned.when(sellTo('ada')).thenEvents(soldTo('ada'));
    await planned.when(sellTo('bo')).thenEvents(soldTo('bo')).thenResult({ position: 2 });
    await planned.given(sellTo('ada')).when(sellTo('bo')).thenThrows(SoldOut).thenEvents();
  });

  it('keeps no fold state from a play whose log had the same length and ids', async () => {
    await scenario.given(oneSeat).when(sellTo('ada')).thenCount(1);
    await scenario.given(new NoteTaken(1), oneSeat).when(sellTo('ada')).thenCount(1);
  });

  it('chains plays, each seeing the effects of the last', async () => {
    await scenario
      .given(oneSeat)
      .when(sellTo('ada'))
      .thenCount(1)
      .when(sellTo('bo'))
      .thenThrows('sold_out')
      .given(new ShowPlanned('late', 5))
      .when(sellTo('bo'))
      .thenEvents(soldTo('bo'));
  });

  it('sees the rows and documents that changed, inline and in the background', async () => {
    const planned = scenario.given(oneSeat, new ShowPlanned('early', 3));
    await planned
      .when(sellTo('ada'))
      .thenRows(Show, [{ showId: 'late', sold: 1 }])
      .thenRows(SeatsLeft.documents, [0]);
    await planned
      .when(new ShowDropped('early'))
      .thenRows(Show, [], { removed: [{ showId: 'early' }] });
    expect(await failureOf(planned.when(sellTo('ada')).thenRows(Show, [{ sold: 2 }]))).toContain(
      '-   sold: 2\n+   sold: 1',
    );
    expect(await failureOf(planned.when(sellTo('ada')).thenRows(Show, []))).toContain(
      'written rows differ',
    );
  });

  it('runs no projector in a play that switches them off', async () => {
    const listing = scenario.given(oneSeat).when(new ListShows());
    await listing.withProjection(false).thenResult([]);
    await listing.thenResult([{ showId: 'late' }]);
    expect(await failureOf(listing.withProjection(false).thenRows(Show, []))).toContain('are off');
  });

  it('waits for handlers and sagas that Nest does not await', async () => {
    await scenario
      .given(oneSeat)
      .when(sellTo('star'))
      .thenEvents(soldTo('star'), new NoteTaken('a star came'));
    await scenario
      .when(new ShowDropped('late'))
      .thenCommands(new TakeNote('sorry for late'))
      .thenEvents(ShowDropped, NoteTaken);
  });

  it.each([
    ['rude', 'No greeting for that.'],
    ['unprintable', 'Consumer "printer" failed at ticket.sold: Paper jam.'],
  ])(
    'fails when background code throws for %s, and not in the next play',
    async (guest, message) => {
      expect(await failureOf(scenario.given(oneSeat).when(sellTo(guest)).thenCount(1))).toContain(
        message,
      );
      await scenario.given(oneSeat).when(sellTo('ada')).thenCount(1);
    },
  );

  it('gives the same ids and time in every play', async () => {
    const play = scenario
      .when(new TakeNote(), new TakeNote())
      .thenEvents(new NoteTaken(testId(1)), new NoteTaken(testId(2)));
    await play.thenAssert(({ records }) =>
      expect(records[1]?.recordedAt.toISOString()).toBe('2030-01-01T00:00:00.000Z'),
    );
    await play
      .at('2031-05-05')
      .as({ actor: 'ada' })
      .when(({ clock }) => clock.advance({ hours: 1, minutes: 30 }), new TakeNote('later'))
      .thenAssert(({ records }) =>
        expect(records).toMatchObject([
          { recordedAt: new Date('2031-05-05T01:30Z'), metadata: { actor: 'ada' } },
        ]),
      );
    await play;
    await expect(scenario.clock.advance({ hours: -1 })).rejects.toThrow('none below 0');
  });

  it("restores the application's own tables and sequences, and keeps the log append-only", async () => {
    const visit = scenario.when(() => scenario.get(DataSource).getRepository(Visit).save({}));
    await visit.thenResult({ id: 1 });
    await visit.thenResult({ id: 1 });
    await scenario
      .when(() => scenario.get(DataSource).query('DELETE FROM rollbook.events'))
      .thenThrows('append-only');
  });

  it('shows deadlines, and fires each at its own time as the clock advances', async () => {
    const ring = (times: number, at: string) =>
      schedule(new Ring(times), { at: new Date(at), key: 'bell' });
    const ringing = scenario.when(new Ring(3)).thenCommands(ring(2, '2030-01-01T01:00Z'));
    await ringing
      .when(({ clock }) => clock.advance({ minutes: 59 }))
      .thenEvents()
      .thenCommands()
      .when(({ clock }) => clock.advance({ days: 1 }))
      .thenEvents(
        new NoteTaken(new Date('2030-01-01T01:00Z')),
        new NoteTaken(new Date('2030-01-01T02:00Z')),
      );
    await ringing.when(new Ring(1)).thenCommands(unschedule('bell'));
    const broken = scenario.when(() => scenario.get(EventStore).append(schedule(new Ring(0))));
    expect(await failureOf(broken.thenEvents())).toContain('The stored command "ring" failed');
  });

  it('races commands in every order and at once', async () => {
    const winners: string[] = [];
    await scenario
      .given(oneSeat)
      .race(sellTo('a'), sellTo('b'), sellTo('c'))
      .thenCount(1, TicketSold)
      .thenThrows(SoldOut)
      .thenAssert(({ events }) => winners.push((events[0] as TicketSold).guest));
    expect(winners.join('')).toMatch(/^aabbcc[abc]$/);
  });

  it('names the order in which a race fails', async () => {
    const planned = scenario.given(oneSeat);
    expect(
      await failureOf(planned.race(sellTo('a'), sellTo('b')).thenEvents(soldTo('a'))),
    ).toContain('in the order 2, 1');
    const careless = planned.race(new SellCarelessly('late', 'a'), new SellCarelessly('late', 'b'));
    expect(await failureOf(careless.thenCount(1))).toContain('sent at once');
  });

  it('stores a Date, a bigint, undefined and NaN, and refuses an append, as a server does', async () => {
    const note = {
      at: new Date(5),
      big: 2n ** 70n,
      gone: undefined,
      list: [undefined],
      ratio: NaN,
    };
    await scenario
      .when(new NoteTaken(note))
      .thenEvents(new NoteTaken(note))
      .thenAssert(({ events }) => {
        const { gone, ...kept } = note;
        expect({ ...(events[0] as any).note }).toStrictEqual(kept);
      })
      .when(() =>
        scenario.get(EventStore).append(oneSeat, { failIfEventsMatch: [{ types: [NoteTaken] }] }),
      )
      .thenThrows(AppendConflict)
      .thenEvents()
      .when(oneSeat, new NoteTaken('\0'))
      .thenThrows('invalid_input')
      .thenEvents();
  });

  it('runs plays that are started together one at a time, and refuses one inside another', async () => {
    await Promise.all(
      ['a', 'b', 'c'].map((guest) =>
        scenario.given(oneSeat).when(sellTo(guest)).thenOnly(like(TicketSold, { guest })),
      ),
    );
    await scenario
      .when(async () => await scenario.when(oneSeat).thenCount(1))
      .thenThrows('inside another');
  });
});

describe('starting and closing', () => {
  it('lets override replace a provider of an imported module', async () => {
    @Injectable()
    class Bell {
      ring() {
        return 'the real bell';
      }
    }
    @CommandHandler(Ring)
    class Ringer {
      constructor(private readonly bell: Bell) {}
      async execute() {
        return this.bell.ring();
      }
    }
    @Module({ providers: [Bell, Ringer] })
    class Foyer {}

    const scenario = await Scenario.start({
      imports: [Foyer],
      serverUrl,
      override: (builder) => builder.overrideProvider(Bell).useValue({ ring: () => 'a stand-in' }),
    });
    try {
      await scenario.when(new Ring(1)).thenResult('a stand-in');
    } finally {
      await scenario.close();
    }
  });

  it("refuses a module that would connect to the application's own database", async () => {
    const own = TypeOrmModule.forRoot({ type: 'postgres', manualInitialization: true });
    await expect(Scenario.start({ imports: [own] })).rejects.toThrow('Import the feature modules');
  });

  it('sets one projector up, runs it where asserted, tears it down, and reports a play that never ran', async () => {
    const calls: string[] = [];
    @Projector('calls')
    class Calls {
      setUp = () => calls.push('set up');
      tearDown = () => calls.push('tear down');

      @On(ShowPlanned)
      plan({ showId }: ShowPlanned) {
        calls.push(showId);
      }
    }
    const scenario = await Scenario.start({
      providers: [Calls],
      projection: 'asserted',
      serverUrl,
    });
    const { database } = (
      await scenario.get(DataSource).query('SELECT current_database() AS database')
    )[0];
    await scenario.when(new ShowPlanned('unseen', 1)).thenCount(1);
    await scenario.when(new ShowPlanned('seen', 1)).thenAssert(() => calls.includes('seen'));
    scenario.when(oneSeat).thenCount(7);

    await expect(scenario.close()).rejects.toThrow('This play never ran');
    expect(calls).toEqual(['set up', 'seen', 'tear down']);
    if (serverUrl)
      expect(
        await queryOnce(serverUrl, `SELECT FROM pg_database WHERE datname = '${database}'`),
      ).toEqual([]);
  });
});
