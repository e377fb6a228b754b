import { compareOverHttp } from '../harness/compare-over-http.js';

const THROUGHPUT = ['perSecond', 'rollbook', 'plain'];
const FLEET = { instances: 3, commitDelayMs: 2 };

export const oneInstance = {
  name: 'one-instance',
  title: 'HTTP: one instance, 64 clients',
  ratios: { oneInstanceVsPlain: THROUGHPUT },
  run: (bench) => compareOverHttp(bench, { instances: 1, clients: 64 }),
};

export const oneClient = {
  name: 'one-client',
  title: 'HTTP: one instance, one client',
  ratios: { soloVsPlain: THROUGHPUT },
  run: (bench) => compareOverHttp(bench, { instances: 1, clients: 1 }),
};

export const fleet = {
  name: 'fleet',
  title: 'HTTP: three instances, 63 clients, 2 ms a commit',
  ratios: { fleetVsPlain: THROUGHPUT },
  run: (bench) => compareOverHttp(bench, { ...FLEET, clients: 63 }),
};

export const quietFleet = {
  name: 'quiet-fleet',
  title: 'HTTP: three instances, six clients, 2 ms a commit',
  ratios: {
    quietFleetVsPlain: THROUGHPUT,
    statementsPerCommand: ['statementsPerCommand', 'rollbook'],
  },
  run: (bench) => compareOverHttp(bench, { ...FLEET, clients: 6, countsStatements: true }),
};
