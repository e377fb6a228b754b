import { credits, id, keyword, wholeNumber } from './cells.js';
import { DateOrderEvidence, parseDate } from './dates.js';

const row = (cell: string) => ({ line: 2, cells: [cell], values: { cell }, overflows: false });

describe('cells', () => {
  it.each(['1200', '1200.0', '1200,00', '1.2E+03', '1\u00a0200', '１２００'])(
    'reads %s as 1200',
    (cell) => {
      expect(wholeNumber(row(cell), 'cell')).toBe(1200);
    },
  );

  it.each([
    ['1.200', 'thousands or decimals'],
    ['1,200', 'thousands or decimals'],
    ['0x10', 'whole number'],
    ['n/a', 'whole number'],
    ['', 'is empty'],
  ])('refuses "%s" as a number', (cell, message) => {
    expect(() => wholeNumber(row(cell), 'cell')).toThrow(message);
  });

  it.each(['3.5', '3,5', '3.500', '3.5E+00', '3.5 ECTS'])('reads %s as 3.5 credits', (cell) => {
    expect(credits(row(cell), 'cell')).toBe(3.5);
  });

  it('refuses an id that a spreadsheet has rounded', () => {
    expect(() => id(row('1.23457E+11'), 'cell')).toThrow('rounded by a spreadsheet');
  });

  it('takes a keyword in any letter case, and no other word', () => {
    expect(keyword(row('Dropped'), 'cell', ['active', 'dropped'])).toBe('dropped');
    expect(() => keyword(row('left'), 'cell', ['active', 'dropped'])).toThrow('active or dropped');
  });
});

describe('dates', () => {
  it.each([
    ['2024-02-29', undefined, '2024-02-29T00:00:00.000Z'],
    ['2024/2/1 9:30', undefined, '2024-02-01T09:30:00.000Z'],
    ['2024-02-01T00:30:15.123456+02:00', undefined, '2024-01-31T22:30:15.123Z'],
    ['2024-02-01 10:00:00-05', undefined, '2024-02-01T15:00:00.000Z'],
    ['01/02/2024', 'dmy', '2024-02-01T00:00:00.000Z'],
    ['01/02/2024', 'mdy', '2024-01-02T00:00:00.000Z'],
    ['31 Jan 2024', undefined, '2024-01-31T00:00:00.000Z'],
    ['31-JAN-24', undefined, '2024-01-31T00:00:00.000Z'],
    ['Mon, September 2nd, 2024 at 9am', undefined, '2024-09-02T09:00:00.000Z'],
    ['1/31/2024 2:05 PM', 'mdy', '2024-01-31T14:05:00.000Z'],
    ['1/31/2024, 12:05:09\u202fa.m.', 'mdy', '2024-01-31T00:05:09.000Z'],
    ['12/6/26', 'dmy', '2026-06-12T00:00:00.000Z'],
    ['31. 1. 99', 'dmy', '1999-01-31T00:00:00.000Z'],
    ['20240131', undefined, '2024-01-31T00:00:00.000Z'],
  ] as const)('reads %s (%s)', (value, order, instant) => {
    expect(parseDate(value, 'at', order).toISOString()).toBe(instant);
  });

  it.each([
    '2023-02-29',
    '2024-13-01',
    '2024-01-01T25:00',
    '45322',
    '1/2/24',
    'today',
    '31 Jam 2024',
    '2024-01-31 13:00 PM',
  ])('refuses %s', (value) => {
    expect(() => parseDate(value, 'at')).toThrow('2024-01-31');
  });

  it('reads a time with no offset in the zone, in summer and winter', () => {
    const inNewYork = (value: string) =>
      parseDate(value, 'at', 'mdy', 'America/New_York').toISOString();
    expect(inNewYork('2024-01-31')).toBe('2024-01-31T05:00:00.000Z');
    expect(inNewYork('7/1/2024 9:00 AM')).toBe('2024-07-01T13:00:00.000Z');
    expect(inNewYork('2024-07-01T09:00Z')).toBe('2024-07-01T09:00:00.000Z');
  });

  const orderOf = (...values: string[]) => {
    const evidence = new DateOrderEvidence();
    values.forEach((value, index) => evidence.add(value, index + 2));
    return evidence.conclude();
  };

  it('learns the order of day and month from any date that settles it', () => {
    expect(orderOf('01/02/2024', '31/01/2024')).toBe('dmy');
    expect(orderOf('01/02/2024', '1/31/2024')).toBe('mdy');
  });

  it('learns from short years too, but never stops a file for them', () => {
    expect(orderOf('12/6/26', '1/31/26')).toBe('mdy');
    expect(orderOf('12/6/26', '24-01-15')).toBeUndefined();
  });

  it('never guesses the order', () => {
    expect(() => orderOf('2024-01-01', '01/02/2024')).toThrow(
      /01\/02\/2024 on line 3.*--date-order/,
    );
    expect(() => orderOf('31/01/2024', '01/31/2024')).toThrow(/line 2.*line 3/);
  });
});
