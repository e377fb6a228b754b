import type { Type } from '@nestjs/common';
import type { CliCall, CliOption } from '../cli/cli-command.js';
import { InputPipe } from '../http/input.pipe.js';

export const MATCH_OPTIONS: readonly CliOption[] = [
  { flags: '--type <name>', description: 'events of any of these types', repeatable: true },
  { flags: '--tag <name:value>', description: 'events with all of these tags', repeatable: true },
  { flags: '--correlation-id <id>', description: 'events of one request or command line' },
];

export const FILTER_OPTIONS: readonly CliOption[] = [
  ...MATCH_OPTIONS,
  { flags: '--since <time>', description: 'recorded at this ISO 8601 date or time, or later' },
  { flags: '--until <time>', description: 'recorded before this ISO 8601 date or time' },
];

export const PAGE_OPTIONS: readonly CliOption[] = [
  {
    flags: '--limit <count>',
    description: 'the size of the page, up to 1000',
    defaultValue: '100',
  },
  { flags: '--after <next>', description: 'where the page before ended' },
];

const OUTPUT_OPTIONS = ['json', 'jsonl', 'yes'];

/** The options, checked by the class that checks the same parameters over REST. */
export function paramsOf<Params>(
  call: CliCall,
  metatype: Type<Params>,
  more = {},
): Promise<Params> {
  const given = Object.entries({ ...call.options, ...more }).filter(
    ([name, value]) =>
      !OUTPUT_OPTIONS.includes(name) && !(Array.isArray(value) && value.length === 0),
  );
  const pipe = new InputPipe();
  return pipe.transform(Object.fromEntries(given), { type: 'query', metatype }) as Promise<Params>;
}

export function sayNext(call: CliCall, next: string | null): void {
  if (next !== null && !call.json) call.stderr.write(`There are more: add --after ${next}\n`);
}
