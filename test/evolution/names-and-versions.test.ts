import {
  Aggregate,
  AggregateOf,
  AppendConflict,
  Consumers,
  DocumentStore,
  DomainEvent,
  fold,
  Model,
  Models,
  On,
  projectFold,
  Rebuilds,
  UnknownEventType,
} from '../../src/event-sourcing/index.js';
import { collect } from '../support/toolkit.js';
import { useToolkit } from '../support/use-toolkit.js';
import { appendAsOlderRelease } from './older-release.js';

@DomainEvent('seat.taken', {
  tags: { course: 'courseId' },
  formerNames: ['seat.reserved'],
  version: 3,
  upcasters: {
    1: ({ course, ...rest }) => ({ ...rest, courseId: course }),
    2: (data) => ({ ...data, seats: 1 }),
  },
})
class SeatTaken {
  constructor(
    readonly courseId: string,
    readonly seats: number,
  ) {}
}

const taken = fold({ tags: ['course'], initial: 0 }).on(SeatTaken, (sum, { seats }) => sum + seats);
const InlineSeats = projectFold('inline-seats', taken, { inline: true });
const LaterSeats = projectFold('later-seats', taken);

@AggregateOf({ tag: 'course' })
class Course extends Aggregate {
  taken = 0;

  @On(SeatTaken)
  take({ seats }: SeatTaken) {
    this.taken += seats;
  }
}

const toolkit = useToolkit({ providers: [InlineSeats, LaterSeats] });

describe.each([
  ['a former name', 'a', { type: 'seat.reserved', version: 3, data: { courseId: 'a', seats: 1 } }],
  ['an old version', 'b', { type: 'seat.taken', version: 2, data: { courseId: 'b' } }],
  ['both', 'c', { type: 'seat.reserved', version: 1, data: { course: 'c' } }],
])('the one seat of a course, stored under %s', (_name, course, old) => {
  const query = [{ types: [SeatTaken], tags: [`course:${course}`] }];
  const projected = () =>
    Promise.all(
      [InlineSeats, LaterSeats].map(({ documents }) =>
        toolkit.app.get(DocumentStore).get(documents, course),
      ),
    );

  beforeAll(() => appendAsOlderRelease(toolkit, [{ ...old, tags: [`course:${course}`] }]));

  it("reads as today's event", async () => {
    const [record] = await collect(toolkit.store.read(query));
    expect(record).toMatchObject({ type: 'seat.taken', version: 3 });
    expect(record?.event).toStrictEqual(new SeatTaken(course, 1));
  });

  it('is taken for a rule, an aggregate and a condition', async () => {
    const { eventIds } = await toolkit.repository.decide({ taken: taken({ course }) }, (state) =>
      state.taken < 1 ? new SeatTaken(course, 1) : undefined,
    );
    expect(eventIds).toEqual([]);
    expect((await toolkit.app.get(Models).load(Course, course)).taken).toBe(1);
    await expect(
      toolkit.store.append(new SeatTaken(course, 1), { failIfEventsMatch: query }),
    ).rejects.toThrow(AppendConflict);
  });

  it('is taken for projectors and their rebuilds', async () => {
    await toolkit.app.get(Consumers).waitFor('later-seats', await toolkit.store.head());
    expect(await projected()).toEqual([1, 1]);
    for (const name of ['inline-seats', 'later-seats'])
      await toolkit.app.get(Rebuilds).rebuild(name);
    expect(await projected()).toEqual([1, 1]);
  });
});

describe('a stored type that no class declares', () => {
  const query = [{ tags: ['course:a'] }];
  let position: number;

  beforeAll(async () => {
    position = await appendAsOlderRelease(toolkit, [
      { type: 'seat.painted', tags: ['course:a'], data: {} },
    ]);
  });

  it('is named, with its position, to a reader that asks for it', async () => {
    const error = await collect(toolkit.store.read(query)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UnknownEventType);
    expect(error.message).toContain(`position ${position} has the type "seat.painted"`);
  });

  it('troubles nobody else', async () => {
    class Everything extends Model {
      query() {
        return query;
      }
    }
    await expect(toolkit.app.get(Models).load(new Everything())).resolves.toBeDefined();
    expect(await toolkit.repository.state({ taken: taken({ course: 'a' }) })).toEqual({ taken: 1 });
    expect(await collect(toolkit.store.readStored(query))).toHaveLength(2);
    expect(await toolkit.store.types()).toEqual(['seat.painted', 'seat.reserved', 'seat.taken']);
  });
});
