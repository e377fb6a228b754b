import iconv from 'iconv-lite';
import { UnreadableFile } from '../errors.js';
import type { ByteSource } from './byte-source.js';

const SNIFFED_BYTES = 512;

/** Patterns over bytes read as Latin-1. */
const OTHER_FORMATS: [signature: string, format: string][] = [
  ['PK\x03\x04', 'a workbook (.xlsx, .ods) or a ZIP archive'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook (.xls)'],
  ['\x1f\x8b', 'a gzip archive'],
  ['%PDF-', 'a PDF document'],
];
const BYTE_ORDER_MARKS: [mark: string, encoding: string][] = [
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

/** Names the file's encoding, or throws when it is no text or its encoding is in doubt. */
export async function encodingOf(source: ByteSource, stated?: string): Promise<string> {
  const start = await firstBytes(source);
  const [, format] = OTHER_FORMATS.find(([signature]) => start.startsWith(signature)) ?? [];
  if (format) throw new UnreadableFile(`The file is ${format}, not CSV. Save it as "CSV UTF-8".`);
  if (stated === undefined) {
    const [, marked] = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark)) ?? [];
    return marked ?? unmarkedUtf16(start) ?? utf8OrWestern(source);
  }
  if (iconv.encodingExists(stated)) return stated;
  throw new UnreadableFile(
    `"${stated as string}" is not a known encoding. Try utf-8, windows-1250, windows-1251 or shift_jis.`,
  );
}

/** The file's text, in pieces, without its byte-order mark. */
export async function* decode(source: ByteSource, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  for await (const chunk of source()) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

async function firstBytes(source: ByteSource): Promise<string> {
  let start = '';
  for await (const chunk of source()) {
    start += chunk.toString('latin1', 0, SNIFFED_BYTES);
    if (start.length >= SNIFFED_BYTES) break;
  }
  return start.slice(0, SNIFFED_BYTES);
}

/** Column names are ASCII, so in UTF-16 every other byte of them is zero. */
function unmarkedUtf16(start: string): string | undefined {
  const at = start.search(/(?:[ -~]\0){6}/);
  if (at < 0) return undefined;
  return at % 2 === 0 ? 'utf-16le' : 'utf-16be';
}

async function utf8OrWestern(source: ByteSource): Promise<string> {
  if (await isUtf8(source)) return 'utf-8';
  let carried = '';
  for await (const piece of decode(source, 'utf-8')) {
    const text = carried + piece;
    // Western text has an accent here and there. Whole words of high bytes are another script,
    // and valid UTF-8 beside invalid bytes is a file put together from two encodings.
    if (/\ufffd{4}|[\u0080-\ufffc]/.test(text)) {
      throw new UnreadableFile(
        'The file is not UTF-8 throughout, and does not look like Windows-1252.',
        {
          option: 'encoding',
          advice: 'Save it as "CSV UTF-8", or name its encoding with --encoding.',
        },
      );
    }
    carried = text.slice(-3);
  }
  return 'windows-1252';
}

async function isUtf8(source: ByteSource): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for await (const chunk of source()) decoder.decode(chunk, { stream: true });
    decoder.decode();
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_ENCODING_INVALID_ENCODED_DATA') return false;
    throw error;
  }
}
