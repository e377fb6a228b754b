import { type CliCall, CliCommand, Clock, EventStore, Lanes } from '../../event-sourcing/index.js';
import { StudentSubscribed } from '../../subscriptions/index.js';
import { StoreNotEmpty } from '../errors.js';
import { LaneFeeder } from '../lane-feeder.js';
import { DEMO_COURSES, DEMO_STUDENTS, demoTerm } from './demo-term.js';

interface DemoReport {
  students: number;
  courses: number;
  subscriptions: number;
  events: number;
}

@CliCommand({
  name: 'demo',
  description: 'Fill an empty store with a generated term',
  options: [{ flags: '--mail', description: 'send students the mail that a request would' }],
})
export class DemoCli {
  constructor(
    private readonly store: EventStore,
    private readonly lanes: Lanes,
    private readonly feeder: LaneFeeder,
    private readonly clock: Clock,
  ) {}

  async run(call: CliCall): Promise<DemoReport> {
    const lane = await this.lanes.open('demo');
    const resumes = lane.cursor > 0 && !lane.finished;
    if (!resumes && (await this.store.head()) > 0) throw new StoreNotEmpty();

    const entries = demoTerm(this.clock.now()).map((step) => ({ step: () => step }));
    const mail = call.options.mail === true;
    const bar = call.progress('demo', entries.length);
    const onProgress = (done: number): void => bar.update(done);
    await this.feeder
      .feed(lane, entries, { source: 'demo', actor: 'cli', mail, signal: call.signal, onProgress })
      .finally(() => bar.stop());
    await lane.finish();

    const subscriptions = await this.store.count([{ types: [StudentSubscribed] }]);
    const events = await this.store.count();
    call.say(
      `Added ${DEMO_STUDENTS} students, ${DEMO_COURSES} courses and ${subscriptions} subscriptions, some of them since dropped.`,
    );
    return { students: DEMO_STUDENTS, courses: DEMO_COURSES, subscriptions, events };
  }
}
