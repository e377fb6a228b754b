import { CommandEndings } from './command-endings.js';
import { CommandLeases } from './command-leases.js';
import { CommandRunner } from './command-runner.js';
import { CommandTable } from './command-table.js';
import { DispatchLoop } from './dispatch-loop.js';
import { Dispatcher } from './dispatcher.js';
import { DurableSagas } from './durable-sagas.js';
import { QueueMiddleware } from './queue.middleware.js';
import { ScheduledCommands } from './scheduled-commands.js';

export const SCHEDULING_PROVIDERS = [
  CommandTable,
  CommandLeases,
  CommandEndings,
  CommandRunner,
  Dispatcher,
  DispatchLoop,
  DurableSagas,
  QueueMiddleware,
  ScheduledCommands,
];
