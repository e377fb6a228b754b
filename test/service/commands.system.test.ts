import { HandClock } from '../support/clock.js';
import { runCli } from '../support/cli.js';
import { describeOnServer } from '../support/postgres.js';
import { describeOnRedis, startRedis } from '../support/redis.js';
import { type Service, startService } from '../support/service.js';
import { until } from '../support/until.js';
import { failedDeadlines, mailsOf } from './fixtures/stored-commands.js';

describeOnServer('rollbook scheduled', () => {
  let service: Service;
  beforeAll(async () => (service = await startService({}, { clock: new HandClock() })));
  afterAll(() => service.stop());

  it('lists, retries, cancels and runs', async () => {
    const [first, second] = await failedDeadlines(service, 'cli');
    const env = { DATABASE_URL: service.settings.databaseUrl, DATA_DIR: service.settings.dataDir };
    const cli = (...args: string[]) => runCli(['scheduled', ...args], { env });
    expect((await cli('list', '--status', 'failed')).stdout).toMatch(
      new RegExp(`${first} +close-enrolment +failed +2999-01-01`),
    );
    expect(await cli('cancel', second)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('--yes'),
    });
    expect(JSON.parse((await cli('cancel', second, '--yes', '--json')).stdout).id).toBe(second);
    expect(JSON.parse((await cli('retry', '--all', '--json')).stdout)).toEqual({ retried: 1 });
    expect(await cli('run')).toMatchObject({ code: 0, stdout: 'No command was due.\n' });
  }, 120_000);
});

describeOnRedis('the service with REDIS_URL', () => {
  it('sends the welcome mail through BullMQ', async () => {
    const { Queue } = await import('bullmq');
    const redis = await startRedis();
    const queued = await startService({ REDIS_URL: redis.url });
    const queue = new Queue('rollbook-commands-rollbook', { connection: { url: redis.url } });
    try {
      await queue.pause();
      await queued.http.post('/students').send({ name: 'Bo', email: 'bo@example.org' }).expect(201);
      await until(async () => (await queue.count()) === 1);
      expect(await mailsOf(queued)).toEqual([]);
      await queue.resume();
      await until(async () => (await mailsOf(queued)).length === 1);
    } finally {
      await queue.close();
      await queued.stop();
      await redis.stop();
    }
  });
});
