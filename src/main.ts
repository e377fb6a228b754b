import { AppModule } from './app.module.js';
import { GENERATE, runCli } from './event-sourcing/index.js';
import { SERVE, VERSION, launcher } from './platform/index.js';

/** Runs one `rollbook` command line, and gives the exit code. */
export function main(argv: readonly string[]): Promise<number> {
  const program = {
    name: 'rollbook',
    description:
      'Course registration on an event store. Settings come from the environment or .env.',
    version: VERSION,
    module: AppModule,
    standaloneCommands: [GENERATE],
    extraCommands: [SERVE],
    launch: launcher(AppModule),
  };
  return runCli(program, argv);
}
