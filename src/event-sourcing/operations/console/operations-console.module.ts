import { type DynamicModule, Module } from '@nestjs/common';
import { AdminApiModule, type AdminApiOptions } from '../admin/admin-api.module.js';
import { ConsolePagesModule } from './console-pages.module.js';

// By way of the package's root, so that it is found from the sources too.
const PAGES = new URL('../../../../dist/web/operations/', import.meta.url);

/** The admin API's options, and where the pages go. */
export interface OperationsConsoleOptions extends AdminApiOptions {
  /** `console` by default. */
  path?: string;
}

/** The admin API behind the host's guard, with web pages on it. It replaces `AdminApiModule`. */
@Module({})
export class OperationsConsoleModule {
  static register(options: OperationsConsoleOptions): DynamicModule {
    if (typeof options?.guard !== 'function') {
      throw new Error(
        'OperationsConsoleModule needs a guard, since it shows the whole log and controls the consumers. Pass one: register({ guard: YourGuard }).',
      );
    }
    const { path = 'console', ...api } = options;
    return {
      module: OperationsConsoleModule,
      imports: [
        AdminApiModule.register(api),
        ConsolePagesModule.register({ path, directory: PAGES }),
      ],
    };
  }
}
