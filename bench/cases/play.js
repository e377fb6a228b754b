import { importBuilt } from '../harness/build.js';
import { percentile, summarise } from '../harness/statistics.js';

const PLAYS_PER_ROUND = 100;

export default {
  name: 'play',
  title: 'One play of the test kit on the whole service, on PGlite in memory',
  async run({ settings }) {
    const [{ AppModule }, { Scenario }, { loadSettings, Settings }, { SERVICE_MIGRATIONS }] =
      await load(
        'app.module',
        'event-sourcing/testing/index',
        'platform/index',
        'platform/database/migrate',
      );
    const [{ CourseDefined }, { StudentRegistered }, { StudentSubscribed, SubscribeStudent }] =
      await load('courses/index', 'students/index', 'subscriptions/index');
    const started = performance.now();
    const scenario = await Scenario.start({
      imports: [AppModule],
      providers: [{ provide: Settings, useValue: loadSettings({}) }],
      dataSource: { schema: 'rollbook', ...SERVICE_MIGRATIONS },
    });
    try {
      const play = scenario
        .given(new CourseDefined('maths', 'Maths', 1, null))
        .given(new StudentRegistered('ada', 'Ada', 'hash', null, null, null))
        .when(new SubscribeStudent('ada', 'maths'))
        .thenEvents(new StudentSubscribed('ada', 'maths', null));
      await play;
      const startAndFirstMs = performance.now() - started;
      const rounds = [];
      while (rounds.length < settings.rounds)
        rounds.push({ startAndFirstMs, ...(await time(play)) });
      return { rollbook: summarise(rounds) };
    } finally {
      await scenario.close();
    }
  },
};

// Not at the top, so that the other cases run without the service in the benchmark's own process.
function load(...modules) {
  return Promise.all(modules.map((module) => importBuilt(`${module}.js`)));
}

async function time(play) {
  const times = [];
  while (times.length < PLAYS_PER_ROUND) {
    const started = performance.now();
    await play;
    times.push(performance.now() - started);
  }
  return { p50Ms: percentile(times, 0.5), p99Ms: percentile(times, 0.99) };
}
