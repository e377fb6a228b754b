import { Logger } from '@nestjs/common';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { problemOf } from '../../event-sourcing/index.js';

const logger = new Logger('GraphQL');

/** Gives an error the code, the text and the discretion that it has over REST. */
export function formatError(error: unknown): GraphQLFormattedError {
  const { locations, path } = error instanceof GraphQLError ? error : ({} as GraphQLError);
  let cause = error;
  while (cause instanceof GraphQLError && cause.originalError) cause = cause.originalError;

  // With no path, nothing has run: the fault is in the document or its variables.
  if (cause instanceof GraphQLError && !path) {
    const extensions = { code: 'invalid_input', status: 400 };
    return { message: (error as GraphQLError).message, locations, extensions };
  }
  const { detail, code, status, errors, details } = problemOf(cause);
  if (status >= 500 && status !== 503) logger.error(cause);
  return { message: detail, locations, path, extensions: { code, status, errors, details } };
}

/** Refuses a whole operation before it runs. */
export function refusalOf(cause: Error): GraphQLError {
  const extensions = { http: { status: 400 } };
  return new GraphQLError(cause.message, { originalError: cause, extensions });
}
