import type { IncomingMessage } from 'node:http';
import { type MiddlewareConsumer, Module, type NestModule, RequestMethod } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';

const UNREAD = 'application/vnd.rollbook.unread';

interface Fastify {
  addContentTypeParser(type: string, parse: () => Promise<void>): void;
}

/**
 * Fastify refuses a body whose type has no parser, and its parsers hold for the whole application.
 * So an import's body, whatever its type, gets a type of ours, whose parser leaves it unread.
 */
@Module({})
export class FastifyUploadModule implements NestModule {
  constructor(private readonly host: HttpAdapterHost) {}

  configure(consumer: MiddlewareConsumer): void {
    const { httpAdapter } = this.host;
    if (httpAdapter.getType() !== 'fastify') return;
    httpAdapter.getInstance<Fastify>().addContentTypeParser(UNREAD, () => Promise.resolve());
    consumer
      .apply((request: IncomingMessage, _response: unknown, next: () => void) => {
        request.headers['content-type'] = UNREAD;
        next();
      })
      .forRoutes(
        { path: 'admin/import', method: RequestMethod.POST },
        { path: 'admin/tenants', method: RequestMethod.POST },
      );
  }
}
