import type { IncomingMessage, ServerResponse } from 'node:http';
import { fileURLToPath } from 'node:url';
import { Inject, Injectable, type NestMiddleware } from '@nestjs/common';
import { ApplicationConfig } from '@nestjs/core';
import { type Bundle, type BundledFile, readBundle } from './bundle.js';

export const PAGES_OPTIONS = Symbol('console pages options');

/** Which front end to serve, and where. */
export interface ConsolePagesOptions {
  /** Such as `console` or `admin/console`. It follows the application's global prefix. */
  path: string;
  /**
   * The folder with the built `index.html` and its `.js`, `.css`, `.svg` and `.txt` files. Those in
   * `assets/` are cached for a year. The page is given a `<base>`, and a `<meta name="api-root">`
   * that is relative to it.
   */
  directory: URL;
}

const HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    ...['script-src', 'style-src', 'img-src', 'connect-src', 'base-uri'].map(
      (of) => `${of} 'self'`,
    ),
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

type Request = IncomingMessage & { originalUrl: string };

/** Answers with a file of the bundle, or with its page, whose router shows what the address names. */
@Injectable()
export class PagesMiddleware implements NestMiddleware {
  private bundle?: Bundle;

  constructor(
    @Inject(PAGES_OPTIONS) private readonly options: ConsolePagesOptions,
    private readonly application: ApplicationConfig,
  ) {}

  async use(request: Request, response: ServerResponse, next: () => void): Promise<void> {
    if (request.method !== 'GET' && request.method !== 'HEAD') return next();
    this.bundle ??= await readBundle(fileURLToPath(this.options.directory));
    const mount = segmentsOf(`${this.application.getGlobalPrefix()}/${this.options.path}`);
    const below = request.originalUrl
      .replace(/\?.*/s, '')
      .split('/')
      .slice(1 + mount.length);

    const file = this.bundle.files.get(below.join('/'));
    if (file) return sendFile(request, response, file, below[0] === 'assets');
    if (below[0] === 'assets') return next();

    // Relative, so that they hold behind a proxy that adds a prefix, and echo nothing of the request.
    const base = below.length === 0 ? `${mount.at(-1)}/` : `./${'../'.repeat(below.length - 1)}`;
    const apiRoot = '../'.repeat(segmentsOf(this.options.path).length);
    const head = `<head><base href="${base}"><meta name="api-root" content="${apiRoot}">`;
    response.writeHead(200, {
      ...HEADERS,
      'Content-Type': 'text/html; charset=utf-8',
      'Cache-Control': 'no-cache',
    });
    response.end(this.bundle.page.replace('<head>', head));
  }
}

function sendFile(
  request: Request,
  response: ServerResponse,
  { type, plain, gzipped }: BundledFile,
  isNamedByContent: boolean,
): void {
  const compress = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/.test(
    String(request.headers['accept-encoding']),
  );
  const body = compress ? gzipped : plain;
  response.writeHead(200, {
    ...HEADERS,
    'Content-Type': type,
    'Content-Length': body.length,
    'Cache-Control': isNamedByContent ? 'public, max-age=31536000, immutable' : 'no-cache',
    Vary: 'Accept-Encoding',
    ...(compress && { 'Content-Encoding': 'gzip' }),
  });
  response.end(body);
}

function segmentsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}
