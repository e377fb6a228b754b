import { invalid } from '../kernel/refusals.js';

// In Unicode mode, the range matches only a surrogate that has no partner.
// eslint-disable-next-line no-control-regex
const UNSTORABLE = /[\u0000\ud800-\udfff]/u;
// The same without Unicode mode is several times faster, and clears nearly all text.
const SUSPECT = new RegExp(UNSTORABLE.source);

/** Refuses text that PostgreSQL would reject (U+0000) or silently change (a lone surrogate). */
export function checkStorable(text: string, field: string): string {
  if (SUSPECT.test(text) && UNSTORABLE.test(text)) {
    const what = text.includes('\0') ? 'the character U+0000' : 'a lone surrogate';
    throw invalid(field, `holds ${what}, which cannot be stored`);
  }
  return text;
}
