import { AsyncLocalStorage } from 'node:async_hooks';
import type { Abstract, Type } from '@nestjs/common';
import { type Command, CommandBus, type Query, QueryBus } from '@nestjs/cqrs';
import type { TestingModule } from '@nestjs/testing';
import pLimit from 'p-limit';
import { ConsumerCatalog } from '../../consumers/consumer-catalog.js';
import { ConsumerRegistration } from '../../consumers/consumer-registration.js';
import { runInContext, SYSTEM } from '../../kernel/message-context.js';
import { Checkpoints } from '../../consumers/checkpoints/checkpoints.js';
import { Database } from '../../database/database.js';
import { failureAt, PlayFailed } from '../plays/play-failed.js';
import { Play } from '../plays/play.js';
import type { Run, Script } from '../plays/script.js';
import { Activity } from './activity.js';
import { ApplicationRun } from './application-run.js';
import { Baseline } from './baseline.js';
import { FrozenClock, START_OF_TESTS } from './frozen-clock.js';
import { PredictableIds } from './predictable-ids.js';
import { type Application, type ScenarioOptions, startApplication } from './start-application.js';

/** A step that is a function of the scenario. */
export type ScenarioAction = (scenario: Scenario) => unknown;

type ScenarioPlay = Play<ScenarioAction>;

const START_UP_IDS = 'bbbbbbbb';
const EVENT_IDS = 'eeeeeeee';

/** A started Nest application on a database of its own, in which plays run one at a time. */
export class Scenario {
  readonly clock: FrozenClock;
  private readonly eventIds = new PredictableIds(START_UP_IDS);
  private readonly applicationIds = new PredictableIds('aaaaaaaa');
  private readonly forgotten = new Map<PromiseLike<void>, Error>();
  private readonly inTurn = pLimit(1);
  private readonly inPlay = new AsyncLocalStorage<true>();
  private readonly blank: ScenarioPlay;
  private application!: Application;
  private activity!: Activity;
  private baseline!: Baseline;
  private closing: Promise<void> | undefined;

  private constructor(private readonly options: ScenarioOptions) {
    if (!['on', 'off', 'asserted'].includes(options.projection ?? 'on')) {
      throw new Error(`projection must be "on", "off" or "asserted", not "${options.projection}".`);
    }
    this.clock = new FrozenClock(options.now ?? START_OF_TESTS, {
      nextAfter: (time) => this.activity.waiting.nextAfter(time),
      settle: () => this.settle(),
    });
    this.blank = new Play({
      forgotten: this.forgotten,
      run: (script, work) => this.run(script, work),
    });
  }

  /** Starts the application, which takes seconds: do it once for a test file, and `close` it. */
  static async start(options: ScenarioOptions = {}): Promise<Scenario> {
    const scenario = new Scenario(options);
    const { clock, eventIds, applicationIds } = scenario;
    scenario.application = await startApplication(options, { clock, eventIds, applicationIds });
    try {
      scenario.activity = new Activity(scenario.module);
      await scenario.settle();
      scenario.baseline = await Baseline.take(scenario.get(Database));
      return scenario;
    } catch (error) {
      await scenario.application.stop();
      throw error;
    }
  }

  /** Nest's testing module. */
  get module(): TestingModule {
    return this.application.module;
  }

  /** Starts a play with what has happened before. */
  given(...steps: Parameters<ScenarioPlay['given']>): ScenarioPlay {
    return this.blank.given(...steps);
  }

  /** Starts a play on an empty log. */
  when(...steps: Parameters<ScenarioPlay['when']>): ScenarioPlay {
    return this.blank.when(...steps);
  }

  /** Starts a play with a race on an empty log. */
  race(...steps: Parameters<ScenarioPlay['race']>): ScenarioPlay {
    return this.blank.race(...steps);
  }

  /** A provider of the application. */
  get<Provided>(token: Type<Provided> | Abstract<Provided> | string | symbol): Provided {
    return this.module.get(token);
  }

  /** Sends a command, from a step that is a function. */
  execute<Result = unknown>(command: Command<Result> | object): Promise<Result> {
    return this.get(CommandBus).execute(command);
  }

  /** Asks a query, from a step that is a function or from `thenAssert`. */
  query<Result = unknown>(query: Query<Result> | object): Promise<Result> {
    return this.get(QueryBus).execute(query);
  }

  /** Runs handlers, sagas, projectors and due commands until none has work. Each step ends with it. */
  settle(): Promise<void> {
    return this.activity.settle();
  }

  /** Tears projectors down, stops the application and drops its database. Fails if a play never ran. */
  close(): Promise<void> {
    return (this.closing ??= this.inTurn(async () => {
      await this.tearDown().finally(() => this.application.stop());
      const [origin] = this.forgotten.values();
      if (origin) throw failureAt(origin, 'This play never ran. Put "await" before it.');
    }));
  }

  private async tearDown(): Promise<void> {
    await this.activity.restart();
    for (const projection of this.get(ConsumerCatalog).projections) {
      await this.get(ConsumerRegistration).remove(projection.id, projection);
    }
  }

  private run(script: Script, work: (run: Run) => Promise<void>): Promise<void> {
    if (this.closing) throw new PlayFailed('This scenario is closed.');
    if (this.inPlay.getStore()) {
      throw new PlayFailed('A play cannot run inside another. Chain them with given() or when().');
    }
    return this.inTurn(async () => {
      await this.activity.restart(script.failing);
      await this.baseline.restore((tx) => {
        if (!this.projects(script)) this.get(Checkpoints).pauseProjectors(tx);
      });
      this.clock.set(this.options.now ?? START_OF_TESTS);
      this.eventIds.restart(EVENT_IDS);
      this.applicationIds.restart();
      const run = new ApplicationRun(this.module, this.activity, this.clock, this);
      await this.inPlay.run(true, () =>
        runInContext({ principal: SYSTEM, tenant: this.options.tenant }, () => work(run)),
      );
    });
  }

  private projects({ acts, projection }: Script): boolean {
    const { projection: mode = 'on' } = this.options;
    const assertions = acts.flatMap((act) => act.assertions);
    const asserted = assertions.some(({ needsProjection }) => needsProjection);
    const projects = projection ?? (mode === 'asserted' ? asserted : mode === 'on');
    if (!projects && assertions.some(({ readModel }) => readModel)) {
      throw new PlayFailed('thenRows() needs projectors, which are off. Add withProjection().');
    }
    return projects;
  }
}
