import type { IncomingMessage, ServerResponse } from 'node:http';
import { PassThrough, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { applyDecorators, Header, HttpCode, Logger } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOkResponse, ApiProduces } from '@nestjs/swagger';
import { messageOf } from '../../kernel/failures.js';
import { rawOf } from '../http/raw.js';

const JSON_LINES = 'application/jsonl';
/** An export is read in a transaction, which a client that has stopped reading must not keep open. */
const STALL_LIMIT_MS = 15_000;

export function SendsExport(): MethodDecorator {
  return applyDecorators(
    Header('Cache-Control', 'no-store'),
    ApiProduces(JSON_LINES),
    ApiOkResponse({ type: String }),
  );
}

export function TakesExport(): MethodDecorator {
  return applyDecorators(
    HttpCode(200),
    ApiConsumes(JSON_LINES),
    ApiBody({ schema: { type: 'string', format: 'binary' } }),
  );
}

/** A refusal before the first piece is answered as a problem. A later failure cuts the connection. */
export async function sendExport(
  reply: ServerResponse,
  name: string,
  text: AsyncIterable<string>,
): Promise<void> {
  const pieces = text[Symbol.asyncIterator]();
  const first = await pieces.next();
  const response = rawOf(reply);
  // Fastify keeps headers in its wrapper, until it sends an answer itself.
  for (const [header, value] of Object.entries(reply.getHeaders())) {
    if (value !== undefined) response.setHeader(header, value);
  }
  response.setHeader('Content-Type', JSON_LINES);
  response.setHeader('Content-Disposition', `attachment; filename="${name}"`);
  response.setTimeout(STALL_LIMIT_MS, () => {
    if (response.writableNeedDrain) response.destroy();
  });
  response.write(first.value);
  await pipeline({ [Symbol.asyncIterator]: () => pieces }, response)
    .catch((error: unknown) =>
      new Logger('Export').warn(`An export was cut short: ${messageOf(error)}`),
    )
    .finally(() => pieces.return?.());
}

export function takeExport<T>(
  given: IncomingMessage,
  signal: AbortSignal,
  read: (body: Readable) => Promise<T>,
): Promise<T> {
  const request = rawOf(given);
  // The import destroys a source that it refuses, and the request must live to be answered.
  const body = request.pipe(new PassThrough());
  signal.addEventListener('abort', () => body.end());
  return read(body).finally(() => request.unpipe().resume());
}
