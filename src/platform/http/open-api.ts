import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule, getSchemaPath, type OpenAPIObject } from '@nestjs/swagger';
import { Problem } from '../../event-sourcing/index.js';
import { VERSION } from '../version.js';
import { CORRELATION_HEADER, CORRELATION_ID } from './correlation.js';
import { IDEMPOTENCY_HEADER, IDEMPOTENCY_KEY } from './request-context.interceptor.js';

type Operation = NonNullable<OpenAPIObject['paths'][string]['get']>;

const ON_EVERY_ROUTE = {
  400: 'Bad Request: `invalid_input`',
  401: 'Unauthorized: `unauthenticated`',
  403: 'Forbidden: `forbidden`',
  429: 'Too Many Requests: `rate_limited`',
  503: 'Service Unavailable: `unavailable`',
};
const ON_WRITES = {
  413: 'Payload Too Large: `too_large`',
  415: 'Unsupported Media Type: `unsupported_media_type`',
  422: 'Unprocessable Entity: `idempotency_key_reused`',
  503: 'Service Unavailable: `unavailable`, `outcome_unknown`',
};

/** Serves /openapi.json, and Swagger UI from local files at /docs. */
export function serveOpenApi(app: INestApplication): void {
  SwaggerModule.setup('docs', app, () => describeApi(app), {
    jsonDocumentUrl: 'openapi.json',
    raw: ['json'],
    customSiteTitle: 'Rollbook API',
    swaggerOptions: { validatorUrl: null },
  });
}

function describeApi(app: INestApplication): OpenAPIObject {
  const base = new DocumentBuilder()
    .setTitle('Rollbook')
    .setDescription('Course registration. A write answers after its commit.')
    .setVersion(VERSION)
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'opaque' })
    .addSecurityRequirements('bearer')
    .build();
  const document = SwaggerModule.createDocument(app, base, { extraModels: [Problem] });
  for (const path of Object.values(document.paths)) {
    for (const [method, operation] of Object.entries(path)) {
      addWhatAllRoutesShare(operation as Operation, method !== 'get');
    }
  }
  return document;
}

function addWhatAllRoutesShare(operation: Operation, writes: boolean): void {
  if ('x-public' in operation) {
    operation.security = [];
    return;
  }
  const content = { 'application/problem+json': { schema: { $ref: getSchemaPath(Problem) } } };
  const problems = { ...ON_EVERY_ROUTE, ...(writes && ON_WRITES) };
  for (const [status, description] of Object.entries(problems)) {
    operation.responses[status] ??= { description, content };
  }

  const addHeader = (name: string, { source }: RegExp, description: string): void => {
    const schema = { type: 'string', pattern: source };
    (operation.parameters ??= []).push({ name, in: 'header', description, schema });
  };
  addHeader(CORRELATION_HEADER, CORRELATION_ID, "Kept in the logs and the events' metadata.");
  if (writes) addHeader(IDEMPOTENCY_HEADER, IDEMPOTENCY_KEY, 'Makes the write take effect once.');
}
