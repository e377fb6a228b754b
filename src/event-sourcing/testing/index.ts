/**
 * The test kit.
 *
 * @module rollbook/testing
 */
export { forDecision } from './alone/for-decision.js';
export { forAggregate, forModel, type ModelAction } from './alone/for-model.js';
export { forSaga } from './alone/for-saga.js';
export { type Duration, FrozenClock } from './application/frozen-clock.js';
export { testId } from './application/predictable-ids.js';
export { Scenario, type ScenarioAction } from './application/scenario.js';
export type { ScenarioOptions } from './application/start-application.js';
export type { ExpectedError } from './assertions/errors.js';
export { type Expected, like } from './assertions/messages.js';
export type { Fields } from './assertions/values.js';
export { PlayFailed } from './plays/play-failed.js';
export type { Play, Step } from './plays/play.js';
export type { PlayOutcome, ReadModel } from './plays/script.js';
