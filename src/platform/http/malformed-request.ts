import { maxHeaderSize } from 'node:http';
import type { Duplex } from 'node:stream';
import { HttpException } from '@nestjs/common';
import { problemOf } from '../../event-sourcing/index.js';

const REFUSALS: Record<string, [detail: string, status: number]> = {
  HPE_HEADER_OVERFLOW: [`The URL and headers exceed the limit of ${maxHeaderSize} bytes.`, 431],
  ERR_HTTP_REQUEST_TIMEOUT: ['The request did not arrive in time.', 408],
};

/** Answers what Node's HTTP parser refuses, and Express therefore never sees. */
export function answerMalformedRequest(error: NodeJS.ErrnoException, socket: Duplex): void {
  if (!socket.writable || error.code === 'ECONNRESET') {
    socket.destroy();
    return;
  }
  const refusal = REFUSALS[error.code ?? ''] ?? [`This is not valid HTTP. ${error.message}.`, 400];
  const problem = problemOf(new HttpException(...refusal));
  const body = JSON.stringify(problem);
  const head = [
    `HTTP/1.1 ${problem.status} ${problem.title}`,
    'Content-Type: application/problem+json',
    `Content-Length: ${Buffer.byteLength(body)}`,
    'Connection: close',
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}
