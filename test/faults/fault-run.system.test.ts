import { describeOnPrivateServer } from '../support/postgres.js';
import { until } from '../support/until.js';
import { checkErasures, checkMail, checkReadModels, settle } from './check-background.js';
import { checkAnswers, checkPositions, type LoggedEvent } from './check-log.js';
import { Register } from './check-rules.js';
import { isAcknowledged, isRefused, type Sent, startClients } from './clients.js';
import { type Cluster, createCluster } from './cluster.js';
import { injectFaults, learnStatements } from './faults.js';

const { FAULTS = '40', FAULT_SEED = '1', FAULT_DENSITY = '1', FAULT_SABOTAGE } = process.env;
if (!/^[1-9]\d{0,4}$/.test(FAULTS)) throw new Error('FAULTS must be from 1 to 99999.');
if (!/^[1-9]$/.test(FAULT_DENSITY)) throw new Error('FAULT_DENSITY must be from 1 to 9.');
const count = Number(FAULTS);
const FAULTS_LIMIT_MS = 120_000 + count * 3000;
const CHECK_LIMIT_MS = 60_000 + count * 100;
const RUN_LIMIT_MS = 300_000 + FAULTS_LIMIT_MS + CHECK_LIMIT_MS;

const tally = (names: string[]) =>
  names.reduce<Record<string, number>>((n, name) => ((n[name] = (n[name] ?? 0) + 1), n), {});

function expectNone(findings: Iterable<string>) {
  const all = [...findings];
  expect({ count: all.length, first: all.slice(0, 10) }).toEqual({ count: 0, first: [] });
}

describeOnPrivateServer(`three instances after ${count} faults, seed ${FAULT_SEED}`, () => {
  let cluster: Cluster;
  let hits: Record<string, number>;
  let sent: Sent[];
  let backlog: string[];
  let log: LoggedEvent[];
  let register: Register;

  beforeAll(async () => {
    cluster = await createCluster(FAULT_SABOTAGE);
    await Promise.all(cluster.instances.map((instance) => instance.start()));
    learnStatements(cluster);
    const started = Date.now();
    const clients = startClients(cluster, FAULT_SEED, 10_000 + count * 200);
    sent = clients.sent;
    try {
      // Some history first, unless the machine is too busy for it.
      const warm = Date.now() + 15_000;
      await until(() => sent.length >= 200 || Date.now() > warm, 60_000);
      hits = await injectFaults(cluster, {
        seed: FAULT_SEED,
        count,
        density: Number(FAULT_DENSITY),
        until: Date.now() + FAULTS_LIMIT_MS,
      });
    } finally {
      await clients.stop();
    }
    backlog = await settle(cluster, CHECK_LIMIT_MS);
    log = await cluster.query(
      `SELECT position::int, id, type, recorded_at AS at, data, metadata
       FROM rollbook.events ORDER BY position`,
    );
    register = new Register(log);
    report(Math.round((Date.now() - started) / 1000));
  }, RUN_LIMIT_MS);

  afterAll(async () => {
    await cluster?.stop();
    const lines = cluster?.instances.flatMap((instance) => instance.log.split('\n')) ?? [];
    const errors = lines.filter((line) => /"level":"(error|fatal)"/.test(line)).slice(0, 10);
    if (errors.length > 0) process.stderr.write(`Instances logged:\n${errors.join('\n')}\n`);
  });

  function report(seconds: number) {
    const outcomeOf = ({ attempts }: Sent) =>
      attempts.some(isAcknowledged)
        ? 'acknowledged'
        : attempts.some(isRefused)
          ? 'refused'
          : 'open';
    const requests = sent.flatMap(({ attempts }) => attempts);
    const counts = {
      seconds,
      faults: hits,
      slowestRecoveryMs: Math.max(0, ...cluster.switches.map(({ recoveryMs }) => recoveryMs)),
      lostEvents: cluster.switches.reduce((sum, { loss }) => sum + (loss?.events ?? 0), 0),
      commands: tally(sent.map(outcomeOf)),
      answers: tally(requests.map(({ status, code }) => code ?? String(status ?? 'none'))),
      events: { all: log.length, ...tally(log.map(({ type }) => type)) },
    };
    process.stderr.write(`${JSON.stringify(counts)}\n`);
  }

  it('met every fault, with seats and waitlists in play', () => {
    expect(Object.values(hits).reduce((sum, n) => sum + n, 0)).toBe(count);
    expect(log.map(({ type }) => type)).toEqual(
      expect.arrayContaining(['student.subscribed', 'student.welcomed', 'waitlist.joined']),
    );
  });

  it('are all alive and ready', async () => {
    expectNone(cluster.instances.flatMap(({ crashes }) => crashes));
    for (const { url } of cluster.instances) {
      expect(await until(async () => (await fetch(`${url}/health/ready`)).ok)).toBe(true);
    }
  });

  it('hold each acknowledged command once, and no refused one', () => {
    expectNone(checkAnswers(log, sent, cluster.switches));
  });

  it('carried out every erasure that the log has, and no other', async () => {
    expectNone(await checkErasures(cluster));
  });

  it('took writes again within 10 seconds of each change of the primary', () => {
    expect(cluster.switches.filter(({ recoveryMs }) => recoveryMs > 10_000)).toEqual([]);
  });

  it('kept live feeds right through each change of the primary', () => {
    expectNone(cluster.switches.flatMap(({ feeds }) => feeds.stale));
    expect(cluster.switches.some(({ feeds }) => feeds.open > 0)).toBe(cluster.switches.length > 0);
  });

  it('left no gap in the positions', () => {
    expectNone(checkPositions(log));
  });

  it('kept the rules at every position', () => {
    expectNone(register.broken);
  });

  it('finished every saga, deadline and mail', async () => {
    expectNone([
      ...backlog,
      ...register.unfinished(),
      ...(await checkMail(cluster, log, register)),
    ]);
  });

  it(
    'have read models that equal a fresh rebuild',
    async () => expectNone(await checkReadModels(cluster, CHECK_LIMIT_MS)),
    2 * CHECK_LIMIT_MS,
  );
});
