import { Aggregate, AggregateOf, Model, On } from '../../src/event-sourcing/index.js';
import {
  forAggregate,
  forDecision,
  forModel,
  forSaga,
  like,
} from '../../src/event-sourcing/testing/index.js';
import {
  Apologies,
  failureOf,
  NoteTaken,
  seatsLeft,
  sell,
  SellTicket,
  ShowDropped,
  ShowPlanned,
  SoldOut,
  TakeNote,
  TicketSold,
} from './fixtures/cinema.js';

const show = forDecision({ left: seatsLeft({ show: 'late' }) });
const oneSeat = new ShowPlanned('late', 1);
const [ada, bo] = ['ada', 'bo'].map((guest) => new TicketSold('late', guest)) as [
  TicketSold,
  TicketSold,
];
const sellToAda = ({ left }: { left: number }) => sell('late', 'ada', left);
const sold = show.when(ada, bo);

describe('assertions', () => {
  it('pass on what happened', async () => {
    await sold
      .thenEvents(ada, like(TicketSold, { guest: 'bo' }))
      .thenContains(TicketSold, ada)
      .thenOnly(TicketSold)
      .thenNone(ShowPlanned, like(TicketSold, { guest: 'cy' }))
      .thenCount(2)
      .thenCount(1, bo)
      .thenState({ left: -2 });
    await show.when(sellToAda).thenThrows(SoldOut, 'sold_out', 'is sold out', /"late"/);
  });

  it.each([
    ['events differ', () => sold.thenEvents(bo, ada)],
    ['events differ', () => sold.thenEvents(ada)],
    ['events differ', () => sold.thenEvents()],
    ['Events are missing', () => sold.thenContains(ada, ada)],
    ['were not expected', () => sold.thenOnly(ada)],
    ['at least one event', () => show.when(() => []).thenOnly(ada)],
    ['were not expected', () => sold.thenNone(bo)],
    ['cannot fail', () => (sold as any).thenNone()],
    ['Expected 1 event(s) like TicketSold', () => sold.thenCount(1, TicketSold)],
    ['state differs', () => sold.thenState({ left: 0 })],
    ['state differs', () => sold.thenState({})],
    ['returned false', () => sold.thenAssert(() => false)],
    ['mine', () => sold.thenAssert(() => Promise.reject(new Error('mine')))],
    ['nothing was thrown', () => sold.thenThrows(SoldOut)],
    ['Expected TypeError, but got SoldOut', () => show.when(sellToAda).thenThrows(TypeError)],
    ['when() threw SoldOut', () => show.when(sellToAda).thenEvents()],
    ['when() threw SoldOut', () => show.when(sellToAda, ada).thenThrows(SoldOut)],
    ['given() threw SoldOut', () => show.given(sellToAda).when(ada).thenThrows(SoldOut)],
    ['asserts nothing', () => sold],
    ['asserts nothing', () => sold.thenCount(2).when(ada)],
    ['no step in when()', () => show.given(ada).thenEvents()],
    ['In part 2', () => sold.thenCount(2).when(ada).thenCount(2)],
    ['2 to 5 steps', () => show.race(ada).thenCount(1)],
    ['has no bus', () => show.when(new SellTicket('late', 'ada')).thenCount(1)],
    ['must be synchronous', () => show.when(async () => ada).thenCount(1)],
  ])('fail with "%s" (%#)', async (message, play) => {
    expect(await failureOf(play())).toContain(message);
  });

  it('show a diff of the events, at the line of the test', async () => {
    const failure = await sold
      .thenEvents(ada, new TicketSold('late', 'cy'))
      .then(undefined, (error) => error as any);
    expect(failure.message).toContain(
      ['  TicketSold {', "-   guest: 'cy',", "+   guest: 'bo',", "    showId: 'late'", '  }'].join(
        '\n',
      ),
    );
    expect(failure.stack).toContain('plays.test.ts');
  });
});

describe('a play with no application', () => {
  it('folds only the events that match, and decides at the given time', async () => {
    await show
      .given(oneSeat, new TicketSold('early', 'bo'))
      .when(sellToAda)
      .thenEvents(ada)
      .when(sellToAda)
      .thenThrows(SoldOut);
    await show
      .at('2031-02-03')
      .when((_, { now }) => new NoteTaken(now))
      .thenEvents(new NoteTaken(new Date('2031-02-03')));
  });

  it('stores and refuses what the database does', async () => {
    const note = { at: new Date(5), big: 2n ** 70n, list: [undefined], ratio: NaN };
    await show
      .when(new NoteTaken({ ...note, gone: undefined }))
      .thenAssert(({ events }) => expect({ ...(events[0] as any).note }).toStrictEqual(note));
    await show.when(oneSeat, new NoteTaken('\0')).thenThrows('invalid_input').thenEvents();
  });

  it('loads and saves an aggregate around each step', async () => {
    @AggregateOf({ tag: 'show' })
    class Screening extends Aggregate {
      left = 0;

      sell(guest: string) {
        this.record(sell(this.id, guest, this.left));
        return this.left;
      }

      @On(ShowPlanned)
      plan({ seats }: ShowPlanned) {
        this.left = seats;
      }

      @On(TicketSold)
      count() {
        this.left -= 1;
      }
    }
    await forAggregate(Screening, 'late')
      .given(oneSeat, new ShowPlanned('early', 9))
      .when((screening) => screening.sell('ada'))
      .thenEvents(ada)
      .thenResult(0)
      .thenState({ version: 2 })
      .when((screening) => screening.sell('bo'))
      .thenThrows(SoldOut);
  });

  it('stores nothing that a model recorded before it threw', async () => {
    class Notes extends Model {
      query = () => [{ types: [NoteTaken] }];

      takeTwo(second: () => string) {
        this.record(new NoteTaken('first'));
        this.record(new NoteTaken(second()));
      }
    }
    const notes = forModel(() => new Notes());
    await notes.when((model) => model.takeTwo(() => 'second')).thenCount(2);
    await notes
      .when((model) => model.takeTwo(() => JSON.parse('')))
      .thenThrows('JSON')
      .thenEvents();
  });

  it("gives a saga's commands", async () => {
    await forSaga(new Apologies().apologise)
      .given(new ShowDropped('early'))
      .when(new ShowDropped('late'), ada)
      .thenCommands(new TakeNote('sorry for late'));
  });
});
