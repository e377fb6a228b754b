import {
  type DynamicModule,
  Inject,
  type MiddlewareConsumer,
  Module,
  type NestModule,
} from '@nestjs/common';
import { type ConsolePagesOptions, PAGES_OPTIONS, PagesMiddleware } from './pages.middleware.js';

/**
 * Serves a built single-page front end under a strict content security policy. No guard applies
 * to its files, which must hold no data: a browser cannot send a token when it opens a page.
 */
@Module({})
export class ConsolePagesModule implements NestModule {
  /** @internal */
  constructor(@Inject(PAGES_OPTIONS) private readonly options: ConsolePagesOptions) {}

  static register({ path, directory }: ConsolePagesOptions): DynamicModule {
    const [, trimmed] = /^\/?([\w-]+(?:\/[\w-]+)*)\/?$/.exec(path) ?? [];
    if (!trimmed) {
      throw new Error(
        `The console's path "${path}" must be one or more segments of letters, digits, "-" and "_", such as "admin/console".`,
      );
    }
    return {
      module: ConsolePagesModule,
      providers: [{ provide: PAGES_OPTIONS, useValue: { path: trimmed, directory } }],
    };
  }

  configure(consumer: MiddlewareConsumer): void {
    // Express takes a path for all that is below it too, but Fastify does not.
    const { path } = this.options;
    consumer.apply(PagesMiddleware).forRoutes(path, `${path}/{*rest}`);
  }
}
