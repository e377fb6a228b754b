import { Readable } from 'node:stream';
import { UnsupportedMediaTypeException } from '@nestjs/common';
import { raw, type Request, type Response } from 'express';
import { TooLarge } from '../../event-sourcing/index.js';
import { UnreadableFile } from '../errors.js';
import type { ByteSource } from '../reading/byte-source.js';

const MAX_MIB = 10;
const MAX_BYTES = MAX_MIB * 2 ** 20;
/** Bounds the answer, which holds every refused row. */
const MAX_LINES = 100_000;
/** A file is parsed in pieces, as from a disk, so that it is never all in memory as rows. */
const PIECE_BYTES = 65_536;
const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

export const UPLOAD_LIMITS = `${MAX_MIB} MiB and ${MAX_LINES.toLocaleString('en')} lines`;

const parse = raw({ type: () => true, limit: MAX_BYTES });

/** Reads the body. It is called after the guard, so that a stranger's upload is never held. */
export async function csvBody(request: Request, response: Response): Promise<ByteSource> {
  if (!/^text\/csv\s*(;|$)/i.test(request.get('Content-Type') ?? '')) {
    throw new UnsupportedMediaTypeException(
      'Send the file as the body, with the header "Content-Type: text/csv".',
    );
  }
  // The parser would read all of an oversized body before it answered.
  if (Number(request.get('Content-Length')) > MAX_BYTES) throw tooLarge();
  const failure = await new Promise((resolve) => parse(request, response, resolve));
  if (failure instanceof Error) {
    if ('status' in failure && failure.status === 413) throw tooLarge();
    throw new UnreadableFile(`The file did not arrive whole: ${failure.message}.`);
  }
  const bytes = (request.body as Buffer | undefined) ?? Buffer.alloc(0);
  if (hasTooMany(bytes, LINE_FEED) || hasTooMany(bytes, CARRIAGE_RETURN)) throw tooLarge();
  return () => Readable.from(piecesOf(bytes));
}

function* piecesOf(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
}

function hasTooMany(bytes: Buffer, lineEnd: number): boolean {
  let lines = 0;
  for (let at = bytes.indexOf(lineEnd); at >= 0; at = bytes.indexOf(lineEnd, at + 1)) {
    if (++lines > MAX_LINES) return true;
  }
  return false;
}

function tooLarge(): TooLarge {
  return new TooLarge(
    `An upload holds up to ${UPLOAD_LIMITS}. Split the file, or use "rollbook import".`,
  );
}
