import { meetingsInWords, parseMeetings } from './meetings.js';

it.each([
  ['MWF 9:00-9:50', 'mon wed fri 09:00-09:50'],
  ['TR 1:30–2:45pm', 'tue thu 13:30-14:45'],
  ['TTh 11-12:15 p.m.', 'tue thu 11:00-12:15'],
  ['MoWe 9:00AM - 10:15AM', 'mon wed 09:00-10:15'],
  ['TueSat 11:30-1:00', 'tue sat 11:30-13:00'],
  ['Mon/Wed 09:00 to 10:15; Fri 2-4pm', 'mon wed 09:00-10:15; fri 14:00-16:00'],
  ['Mondays and Thursdays, 10am-noon, 14.00-15.00', 'mon thu 10:00-12:00; mon thu 14:00-15:00'],
  ['0900-0950 M-W-F', 'mon wed fri 09:00-09:50'],
  ['M-F 08:00:00-08:45:00', 'mon tue wed thu fri 08:00-08:45'],
  ['Tue to Thu 6:00 PM-8:50', 'tue wed thu 18:00-20:50'],
  ['TBA', ''],
])('reads "%s"', (cell, meetings) => {
  expect(meetingsInWords(parseMeetings(cell))).toBe(meetings);
});

it.each([
  ['Mon-Wed 9:00-10:00', 'list each day'],
  ['TR 1:30-2:45', 'add am or pm'],
  ['Mon 14:00-13:00', 'end after they start'],
  ['Mon 23:00-25:00', 'end after they start'],
  ['9:00-10:00', 'days and times'],
  ['MWF', 'days and times'],
  ['MWF 9:00-9:50 Hall 3', 'days and times'],
  ['MWF 9:75-10:30', 'days and times'],
])('does not guess at "%s"', (cell, advice) => {
  expect(() => parseMeetings(cell)).toThrow(advice);
});
