import type { NestExpressApplication } from '@nestjs/platform-express';
import type { RequestHandler } from 'express';
import helmet from 'helmet';
import type { Settings } from '../settings/settings.js';
import { CORRELATION_HEADER } from './correlation.js';
import { IDEMPOTENCY_HEADER } from './request-context.interceptor.js';

const securityHeaders = helmet({
  contentSecurityPolicy: {
    useDefaults: false,
    directives: {
      defaultSrc: ["'self'"],
      // Swagger UI and GraphiQL set styles inline, and carry their images and fonts as data.
      styleSrc: ["'self'", "'unsafe-inline'"],
      imgSrc: ["'self'", 'data:'],
      fontSrc: ["'self'", 'data:'],
      objectSrc: ["'none'"],
      baseUri: ["'none'"],
      formAction: ["'self'"],
      frameAncestors: ["'none'"],
    },
  },
  // The school's other hosts are not this service's to speak for.
  strictTransportSecurity: { includeSubDomains: false },
  xFrameOptions: { action: 'deny' },
});

const noStore: RequestHandler = (_request, response, next) => {
  response.setHeader('Cache-Control', 'no-store');
  next();
};

/** Tells browsers and caches what they may do with an answer, and which other sites may call. */
export function applyBrowserRules(app: NestExpressApplication, { corsOrigins }: Settings): void {
  app.use(securityHeaders, noStore);
  if (corsOrigins.length === 0) return;
  app.enableCors({
    origin: [...corsOrigins],
    allowedHeaders: [
      'Authorization',
      'Content-Type',
      'If-Match',
      CORRELATION_HEADER,
      IDEMPOTENCY_HEADER,
    ],
    exposedHeaders: [CORRELATION_HEADER, 'ETag', 'Retry-After'],
    maxAge: 600,
  });
}
