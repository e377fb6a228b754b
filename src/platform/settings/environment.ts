import { readFileSync, statSync } from 'node:fs';
import { parseEnv } from 'node:util';
import type { Environment } from './setting-reader.js';

/** The process's environment, over what a `.env` file in the current folder sets. */
export function readEnvironment(): Environment {
  if (!statSync('.env', { throwIfNoEntry: false })?.isFile()) return process.env;
  const bytes = readFileSync('.env');
  // Windows editors and PowerShell write a byte order mark, the latter in UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes);
  return { ...parseEnv(text), ...process.env };
}
