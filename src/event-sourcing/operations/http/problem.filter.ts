import type { ServerResponse } from 'node:http';
import { Catch, Logger, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { problemOf } from './problem.js';

/** Answers every error of an HTTP request as `application/problem+json`. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  private readonly logger = new Logger('Http');

  constructor(private readonly adapterHost: HttpAdapterHost) {}

  catch(error: unknown, host: ArgumentsHost): void {
    if (host.getType() !== 'http') throw error;
    const http = this.adapterHost.httpAdapter;
    const response = host.switchToHttp().getResponse<ServerResponse>();
    const problem = problemOf(error);
    const { status } = problem;

    if (status >= 500 && status !== 503) this.logger.error(error);
    if (http.isHeadersSent(response)) {
      http.end(response);
      return;
    }
    http.setHeader(response, 'Content-Type', 'application/problem+json');
    if (status === 401) http.setHeader(response, 'WWW-Authenticate', 'Bearer');
    if (status === 429 || status === 503) {
      const seconds = problem.details?.retryAfterSeconds;
      http.setHeader(response, 'Retry-After', Number.isInteger(seconds) ? String(seconds) : '1');
    }
    http.reply(response, JSON.stringify(problem), status);
  }
}
