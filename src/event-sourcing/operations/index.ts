export { AdminApiModule, type AdminApiOptions } from './admin/admin-api.module.js';
export {
  CliCommand,
  type CliCall,
  type CliCommandOptions,
  type CliOption,
  type CliProgress,
  type CliRunnable,
  type CliStream,
} from './cli/cli-command.js';
export { runCli, type CliExecutor, type CliOptions } from './cli/cli.js';
export type { Invocation } from './cli/parse-command-line.js';
export type { Terminal } from './cli/terminal.js';
export { AdminCliModule } from './commands/admin-cli.module.js';
export { ConsolePagesModule } from './console/console-pages.module.js';
export {
  OperationsConsoleModule,
  type OperationsConsoleOptions,
} from './console/operations-console.module.js';
export type { ConsolePagesOptions } from './console/pages.middleware.js';
export { ApiPage, ApiProblems } from './http/api-responses.js';
export { InputPipe } from './http/input.pipe.js';
export { PageParams, decodeCursor, pageOf, type Page } from './http/paging.js';
export { ProblemFilter } from './http/problem.filter.js';
export { Problem, problemOf } from './http/problem.js';
export { Metrics } from './metrics/metrics.js';
export { HostSchema } from './schema/host-schema.js';
export { exportedTable, type ExportedTableOptions } from './transfer/exported-table.js';
