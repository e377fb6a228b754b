import { type INestApplication } from '@nestjs/common';
import { Command, CommandHandler, EventsHandler } from '@nestjs/cqrs';
import {
  Consumers,
  DomainCommand,
  Durable,
  EventStore,
  runInContext,
  schedule,
  ScheduledCommands,
} from '../../src/event-sourcing/index.js';
import { MeterCleaned, MeterRead, readings, totals } from '../consumers/fixtures/meters.js';
import {
  button,
  confirm,
  describeInBrowser,
  expectAccessible,
  link,
  PHONE,
  useBrowser,
} from '../support/browser.js';
import { createTestDatabase, type TestDatabase } from '../support/database.js';
import { collect, latch } from '../support/toolkit.js';
import { until } from '../support/until.js';
import { startConsoleHost } from './fixtures/host.js';

@DomainCommand('clean-meters')
class CleanMeters extends Command<void> {}

@CommandHandler(CleanMeters)
class CleanMetersHandler {
  async execute() {
    clean();
  }
}

@EventsHandler(MeterRead)
@Durable('billing', { parkBy: 'meter' })
class Billing {
  handle({ meter }: MeterRead) {
    if (meter === 'unbilled') throw new Error('No tariff');
  }
}

let step: (event: MeterRead, position: number) => unknown = () => {};
let clean: () => unknown = () => {};

describeInBrowser('the operations console in a host', () => {
  let database: TestDatabase;
  let app: INestApplication;
  let url: string;
  beforeAll(async () => {
    database = await createTestDatabase();
    ({ app, url } = await startConsoleHost(database, [
      totals({}, (event, { record }) => step(event, record.position)),
      Billing,
      CleanMetersHandler,
    ]));
  });
  afterAll(async () => {
    await app.close();
    await database.drop();
  });

  const open = useBrowser();
  const append = (...events: object[]) => app.get(EventStore).append(events);
  const withCookie = (path: string, options = {}) =>
    open(`${url}/staff/ops${path}`, {
      storageState: {
        origins: [],
        cookies: [
          {
            name: 'operator',
            value: 'grace',
            domain: '127.0.0.1',
            path: '/',
            expires: -1,
            httpOnly: true,
            secure: false,
            sameSite: 'Strict',
          },
        ],
      },
      ...options,
    });

  it('asks for a token, tails and filters the log, and follows tags and causes', async () => {
    const page = await open(`${url}/staff/ops`);
    await page.getByLabel('Access token').fill('sesame');
    await button(page, 'Sign in').click();
    await page.getByText('No events yet').waitFor();

    const correlationId = 'round-1';
    await runInContext({ correlationId }, () => append(new MeterRead('gas', 7)));
    const [{ id }] = (await collect(app.get(EventStore).read([]))) as any[];
    await runInContext({ correlationId, causationId: id }, () => append(new MeterCleaned()));
    await append(new MeterRead('water', 1));
    await link(page, 'meter:water').waitFor();
    await expectAccessible(page);

    await page.getByLabel('Correlation id').fill(correlationId);
    await button(page, 'Filter').click();
    await link(page, 'meter:water').waitFor({ state: 'detached' });
    await page.getByLabel('Recorded before').fill('2001-01-01T00:00');
    await button(page, 'Filter').click();
    await page.getByText('No event matches').waitFor();
    await page.goBack();

    await link(page, 'meter:gas').click();
    await page.getByText('"amount": 7').waitFor();
    await expectAccessible(page);
    await link(page, 'meter.read').click();
    const chain = page.getByRole('list', { name: 'Causes and effects' });
    await chain.getByRole('link', { name: 'meter.cleaned' }).click();
    await chain.getByRole('link', { name: 'meter.read' }).waitFor();
    await page.getByText(`"causationId": "${id}"`).waitFor();
    await expectAccessible(page);
  });

  it('lets an operator retry a failed projector, then rebuild it', async () => {
    step = ({ meter }) => {
      if (meter === 'rusty') throw new Error('The <dial> is stuck');
    };
    await append(new MeterRead('rusty', 1), ...readings(60));
    const page = await withCookie('/consumers');
    await page.getByRole('row', { name: 'totals' }).getByText('Failed').waitFor();
    await expectAccessible(page);
    await link(page, 'totals').click();
    const failure = page.getByRole('region', { name: 'Failure' });
    expect(await failure.innerText()).toMatch(/On meter.read at position[^]*The <dial> is stuck/);
    await expectAccessible(page);

    step = () => {};
    await button(page, 'Retry').click();
    await failure.waitFor({ state: 'detached' });
    await page.getByText('0 events', { exact: true }).waitFor();

    // On the embedded database's one connection, a held rebuild would hold the console too.
    const gate = latch();
    if (database.url) step = (_, position) => position > 40 && gate.opened;
    await button(page, 'Rebuild').click();
    await confirm(page, 'Start rebuild');
    try {
      if (database.url) {
        await page.locator('progress:not([value="0"])').waitFor();
        await link(page, 'Consumers').first().click();
        await page
          .getByRole('row', { name: 'totals' })
          .getByText(/Rebuilding, \d+%/)
          .waitFor();
        expect(await link(page, 'totals').count()).toBe(1);
        await link(page, 'totals').click();
      }
    } finally {
      gate.open();
    }
    await page.getByText('The last rebuild finished').waitFor();

    await button(page, 'Pause').click();
    await button(page, 'Resume').waitFor();
    expect((await app.get(Consumers).get('totals')).status).toBe('paused');
    await button(page, 'Resume').click();
    await page.getByText('Active', { exact: true }).waitFor();
  });

  it('skips a parked event, cancels a command and charts the writes, on a phone', async () => {
    const later = schedule(new CleanMeters(), { at: new Date('2100-01-01') });
    const { position } = await append(new MeterRead('unbilled', 1), later);
    await until(async () => (await app.get(Consumers).get('billing')).parked === 1);
    const page = await withCookie('/log', PHONE);
    await link(page, 'See why').click();
    const attention = page.getByRole('region', { name: 'Needs attention' });
    await attention.getByText(/billing has parked 1 event: .*No tariff/).waitFor();
    expect(await page.locator('dt:text-is("Failing") + dd').innerText()).toBe('1');
    await link(page, 'billing').click();
    await page.getByRole('table').getByText('No tariff').waitFor();
    await expectAccessible(page);
    await button(page, `Skip event ${position}`).click();
    await page.getByText('such as a mail or a command, never happens').waitFor();
    await confirm(page, 'Skip event');
    await page.getByText('Nothing is parked').waitFor();

    await page.goto(`${url}/staff/ops/scheduled`);
    await expectAccessible(page);
    await button(page, 'Cancel clean-meters').click();
    await confirm(page, 'Cancel command');
    expect(await app.get(ScheduledCommands).list()).toEqual([]);

    await page.goto(`${url}/staff/ops/throughput`);
    await page.getByRole('heading', { name: 'Batch size' }).waitFor();
    await expectAccessible(page);
  });

  it('lets an operator skip the event at which a projector has halted', async () => {
    step = ({ meter }) => {
      if (meter === 'cracked') throw new Error('The glass is broken');
    };
    const { position } = await append(new MeterRead('cracked', 1));
    await append(new MeterRead('gas', 1));
    const report = () => app.get(Consumers).get('totals');
    await until(async () => (await report()).status === 'failed');

    const page = await withCookie('/consumers');
    await link(page, 'totals').click();
    await button(page, `Skip event ${position}`).click();
    await confirm(page, 'Skip event');

    await page.getByText('0 events', { exact: true }).waitFor();
    expect(await report()).toMatchObject({ status: 'active', failure: null, skipped: [position] });
  });

  it('lets an operator retry a failed command', async () => {
    clean = () => {
      throw new Error('No <cloth>');
    };
    await append(schedule(new CleanMeters()));
    const commands = app.get(ScheduledCommands);
    await until(async () => (await commands.list({ status: 'failed' })).length === 1);
    const page = await withCookie('/scheduled?tab=failed');
    await page.getByRole('table').getByText('No <cloth>').waitFor();
    await expectAccessible(page);

    let cleanings = 0;
    clean = () => cleanings++;
    await button(page, 'Retry clean-meters').click();

    await page.getByText('No command has failed').waitFor();
    await until(async () => (await commands.list()).length === 0);
    expect(cleanings).toBe(1);
  });
});
