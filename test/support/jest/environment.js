// Packages that runtime.js shares compare with Node's own `String`, `Date` and `Error`, so tests run
// in the worker's own global scope, and this environment undoes what a file leaves behind in it.
import 'reflect-metadata';
import { AsyncLocalStorage } from 'node:async_hooks';
import { createContext } from 'node:vm';
import { ModernFakeTimers } from '@jest/fake-timers';
import { LOG_LEVELS, Logger } from '@nestjs/common';
import { context, propagation, trace } from '@opentelemetry/api';
import { ModuleMocker } from 'jest-mock';

const unusedContext = createContext();

// On Node 20 every storage that was ever used slows down every promise, until it is disabled.
const storages = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...args) {
  storages.add(this);
  return run.apply(this, args);
};

export default class WorkerEnvironment {
  global = globalThis;
  moduleMocker = new ModuleMocker(globalThis);
  #before = { console, exit: process.exit, env: { ...process.env }, logger: { ...Logger } };

  constructor({ projectConfig }) {
    this.fakeTimersModern = new ModernFakeTimers({ config: projectConfig, global: globalThis });
  }

  getVmContext() {
    return unusedContext;
  }

  async setup() {}

  async teardown() {
    const { console, exit, env, logger } = this.#before;
    this.fakeTimersModern.dispose();
    globalThis.console = console;
    process.exit = exit;
    for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
    Object.assign(process.env, env);
    delete globalThis[Symbol.for('EVENT_HANDLERS')]; // jest-circus reports to these.
    delete globalThis.__coverage__;

    for (const storage of storages) storage.disable();
    storages.clear();
    Object.assign(Logger, logger);
    logger.staticInstanceRef.setLogLevels(LOG_LEVELS);
    for (const api of [context, propagation, trace]) api.disable();
    globalThis.GqlTypeMetadataStorage?.clear();
    globalThis.GqlLazyMetadataStorageHost?.lazyMetadataByTarget.clear();
  }
}
