export type { Queued } from './queue.middleware.js';
export { Schedule, schedule, Unschedule, unschedule, type ScheduleOptions } from './schedule.js';
export {
  ScheduledCommands,
  type ScheduledCommand,
  type ScheduledFilter,
} from './scheduled-commands.js';
export type { ScheduledStatus } from './stored-command.js';
