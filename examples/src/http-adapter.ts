import type { AbstractHttpAdapter } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';

/** The example runs unchanged on a `FastifyAdapter`. */
export function httpAdapter(): AbstractHttpAdapter {
  return new ExpressAdapter();
}
