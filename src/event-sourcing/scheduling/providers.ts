import { CommandEndings } from './command-endings.js';
import { CommandLeases } from './command-leases.js';
import { CommandRunner } from './command-runner.js';
import { CommandTable } from './command-table.js';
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
  DurableSagas,
  QueueMiddleware,
  ScheduledCommands,
];
