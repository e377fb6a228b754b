import { TimeOrderedIds } from './id-source.js';

describe('the default ids', () => {
  it('are distinct version 7 UUIDs that start with the time', () => {
    const source = new TimeOrderedIds();
    const before = Date.now();
    const ids = Array.from({ length: 10_000 }, () => source.next());
    const after = Date.now();

    expect(new Set(ids).size).toBe(ids.length);
    const layout = /^[\da-f]{8}-[\da-f]{4}-7[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;
    expect(ids.filter((id) => !layout.test(id))).toEqual([]);
    const times = ids.map((id) => parseInt(id.replace('-', '').slice(0, 12), 16));
    expect(times.filter((time) => time < before || time > after)).toEqual([]);
  });
});
