import { isUtf8 } from 'node:buffer';
import { UnsupportedMediaTypeException } from '@nestjs/common';
import { json, type Request, type RequestHandler } from 'express';
import { TooLarge } from '../../event-sourcing/index.js';
import { invalid } from './refuse.js';

export const MAX_BODY_BYTES = 100 * 1024;
const MAX_DEPTH = 32;
const JSON_TYPES = ['application/json', 'application/*+json'];
const UNSTORABLE = /[\0\p{Surrogate}]/u;

const parse = json({
  limit: MAX_BODY_BYTES,
  type: JSON_TYPES,
  strict: false,
  verify(_request, _response, bytes, charset) {
    // Decoding would put U+FFFD in place of the user's letters.
    if (charset === 'utf-8' && !isUtf8(bytes)) throw new Error('its bytes are not UTF-8');
  },
});

/** Parses a JSON body, and refuses one that is unsafe for validation or storage to look at. */
export const jsonBody: RequestHandler = (request, response, next) => {
  if (isUpload(request)) return next();
  const length = Number(request.headers['content-length'] ?? 0);
  if (length === 0 && !request.headers['transfer-encoding']) return next();
  // The parser would read all of an oversized body before it answered.
  if (length > MAX_BODY_BYTES) return next(tooLarge());
  // Some clients send an empty, chunked body with no type on a request that needs none.
  if (length === 0 && !request.headers['content-type']) return next();
  if (!request.is(JSON_TYPES)) {
    const advice = 'Send the body as JSON, with the header "Content-Type: application/json".';
    return next(new UnsupportedMediaTypeException(advice));
  }
  parse(request, response, (error?: unknown) => {
    next(error ? refusalOf(error as ParserError) : checkBody(request.body));
  });
};

/** These routes read their own body, once the guard has let the caller in. */
function isUpload(request: Request): boolean {
  const { path } = request;
  return path.startsWith('/imports/') || (path === '/admin/import' && !request.is(JSON_TYPES));
}

type ParserError = Error & { status: number };

function refusalOf(error: ParserError): Error {
  if (error.status === 413) return tooLarge();
  if (error.status === 415 || error.status >= 500) return error;
  // The parser quotes the text around an unexpected token, which may be a password.
  const fault = error.message.endsWith('is not valid JSON') ? 'unexpected token' : error.message;
  return invalid('body', `is not valid JSON: ${fault}`);
}

function tooLarge(): TooLarge {
  return new TooLarge(`The body is larger than the limit of ${MAX_BODY_BYTES} bytes.`);
}

function checkBody(body: unknown): Error | undefined {
  if (body === undefined) return undefined;
  if (typeof body !== 'object' || body === null || Array.isArray(body)) {
    return invalid('body', 'must be a JSON object');
  }
  // Validation would drop `__proto__`, `constructor` and their like without a word.
  const reserved = Object.keys(body).find((key) => key === 'prototype' || key in Object.prototype);
  return reserved ? invalid(reserved, 'is not a known field') : checkValue(body, []);
}

function checkValue(value: unknown, path: string[]): Error | undefined {
  if (typeof value === 'string' && UNSTORABLE.test(value)) {
    return invalid(path.join('.'), 'must not contain U+0000 or half of a surrogate pair');
  }
  if (typeof value !== 'object' || value === null) return undefined;
  if (path.length >= MAX_DEPTH) {
    return invalid(path[0] ?? 'body', `is nested deeper than the limit of ${MAX_DEPTH} levels`);
  }
  for (const [key, child] of Object.entries(value)) {
    path.push(key);
    const fault = checkValue(child, path);
    if (fault) return fault;
    path.pop();
  }
  return undefined;
}
