import { AsyncLocalStorage } from 'node:async_hooks';

/** `command`: start no background work. `dormant`: do not touch the database either. */
export type StartMode = 'command' | 'dormant';

const storage = new AsyncLocalStorage<StartMode>();

/** Starts an application for a command line, whatever options its root module gives the toolkit. */
export function startIn<T>(mode: StartMode, start: () => Promise<T>): Promise<T> {
  // An enabled storage taxes every promise of the process.
  return storage.run(mode, start).finally(() => storage.disable());
}

export function startMode(): StartMode | undefined {
  return storage.getStore();
}
