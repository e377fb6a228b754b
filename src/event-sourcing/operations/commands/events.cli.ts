import type { StoredEvent } from '../../events/event-record.js';
import { EventFeed } from '../../store/reads/event-feed.js';
import { EventReader } from '../../store/reads/event-reader.js';
import { type CliCall, CliCommand } from '../cli/cli-command.js';
import { drained, printable, printTable } from '../cli/print.js';
import { type Page, PageParams } from '../http/paging.js';
import { EventFilter, positionOf, queryOf } from '../log/event-filter.js';
import { LogBrowser } from '../log/log-browser.js';
import { LogIndex, type TagCount } from '../log/log-index.js';
import { EventPageParams, TagParams, TailParams } from '../log/log-params.js';
import { FILTER_OPTIONS, MATCH_OPTIONS, PAGE_OPTIONS, paramsOf, sayNext } from './options.js';

function cellsOf({ position, recordedAt, tenant, type, tags }: StoredEvent): string[] {
  return [String(position), recordedAt.toISOString(), tenant ?? [], type, tags.join(' ')].flat();
}

@CliCommand({
  name: 'events list',
  description: 'List a page of the log',
  options: [
    ...FILTER_OPTIONS,
    ...PAGE_OPTIONS,
    { flags: '--order <order>', description: 'desc is newest first', choices: ['asc', 'desc'] },
  ],
})
export class ListEventsCli {
  constructor(private readonly browser: LogBrowser) {}

  async run(call: CliCall): Promise<Page<StoredEvent>> {
    const page = await this.browser.list(await paramsOf(call, EventPageParams));
    const tenant = page.items[0]?.tenant === undefined ? [] : ['TENANT'];
    printTable(call, ['POSITION', 'RECORDED', ...tenant, 'TYPE', 'TAGS'], page.items.map(cellsOf));
    sayNext(call, page.next);
    return page;
  }
}

@CliCommand({
  name: 'events show',
  description: 'Show an event, what caused it and what it caused',
  arguments: ['<position-or-id>'],
})
export class ShowEventCli {
  constructor(private readonly browser: LogBrowser) {}

  async run(call: CliCall): Promise<StoredEvent & { causes: number[]; effects: number[] }> {
    const event = await this.browser.get(call.args[0] as string);
    const causes = await this.browser.causesOf(event);
    const effects = await this.browser.effectsOf(event, new PageParams());
    const shown = {
      ...event,
      causes: causes.map(({ position }) => position),
      effects: effects.items.map(({ position }) => position),
    };
    if (!call.json) call.say(JSON.stringify(shown, null, 2).split('\n').map(printable).join('\n'));
    return shown;
  }
}

@CliCommand({ name: 'events count', description: 'Count events', options: FILTER_OPTIONS })
export class CountEventsCli {
  constructor(private readonly browser: LogBrowser) {}

  async run(call: CliCall): Promise<{ count: number }> {
    const count = await this.browser.count(await paramsOf(call, EventFilter));
    if (!call.json) call.say(String(count));
    return { count };
  }
}

@CliCommand({
  name: 'events watch',
  description: 'Print events as they are written, until Ctrl-C',
  options: [
    ...MATCH_OPTIONS,
    { flags: '--after <position>', description: 'start here instead of at the head' },
    { flags: '--jsonl', description: 'print each event whole, as a line of JSON' },
  ],
})
export class WatchEventsCli {
  constructor(
    private readonly feed: EventFeed,
    private readonly reader: EventReader,
  ) {}

  async run(call: CliCall): Promise<{ events: number; position: number }> {
    const params = await paramsOf(call, TailParams);
    const after = positionOf(params.after) ?? (await this.reader.head());
    const seen = { events: 0, position: after };
    call.stderr.write(`Watching after position ${after}.\n`);
    const feed = this.feed.followStored(queryOf(params), { after, signal: call.signal });
    for await (const event of feed) {
      call.say(printable(call.options.jsonl ? JSON.stringify(event) : cellsOf(event).join('  ')));
      seen.events += 1;
      seen.position = event.position;
      await drained(call);
    }
    return seen;
  }
}

@CliCommand({
  name: 'events tags',
  description: 'List tags, with the number of events of each',
  arguments: ['[prefix]'],
  options: PAGE_OPTIONS,
})
export class ListTagsCli {
  constructor(private readonly index: LogIndex) {}

  async run(call: CliCall): Promise<Page<TagCount>> {
    const params = await paramsOf(call, TagParams, { prefix: call.args[0] ?? '' });
    const page = await this.index.tags(params);
    const rows = page.items.map(({ tag, events }) => [tag, events]);
    printTable(call, ['TAG', 'EVENTS'], rows);
    sayNext(call, page.next);
    return page;
  }
}
