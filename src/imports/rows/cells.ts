import { InvalidInput } from '../../event-sourcing/index.js';
import { CREDITS } from '../../fields/index.js';
import type { Row } from '../reading/row-reader.js';

// No message here quotes a cell: refusals are stored, and a cell may hold personal data.

export function invalid(field: string, problem: string): InvalidInput {
  return new InvalidInput([{ field, message: `${field} ${problem}` }]);
}

export function text({ values }: Row, column: string): string {
  const value = values[column];
  if (!value) throw invalid(column, 'is empty');
  return value;
}

/** Null for an empty cell, and undefined when the row has no such cell. */
export function optionalText({ values }: Row, column: string): string | null | undefined {
  return values[column] === '' ? null : values[column];
}

export function id(row: Row, column: string): string {
  const value = text(row, column);
  if (/^\d[.,]\d+E\+\d\d$/.test(value)) {
    throw invalid(column, 'was rounded by a spreadsheet, like 1.2E+11: format the column as text');
  }
  return value;
}

export function wholeNumber(row: Row, column: string): number {
  const value = text(row, column).normalize('NFKC');
  if (/^\d{1,3}[.,]\d{3}$/.test(value)) {
    throw invalid(column, 'has a point or comma that may mark thousands or decimals: remove it');
  }
  const plain = /^\d{1,3}([ '’]\d{3})+$/.test(value) ? value.replace(/\D/g, '') : value;
  if (!/^\+?\d+([.,]\d+)?(e[+-]?\d+)?$/i.test(plain)) {
    throw invalid(column, 'must be a positive whole number');
  }
  return Number(plain.replace(',', '.'));
}

/** Null for an empty cell. Nothing has thousands of credits, so 3.000 and 3,000 are three. */
export function credits(row: Row, column: string): number | null | undefined {
  const cell = optionalText(row, column);
  if (typeof cell !== 'string') return cell;
  const pattern = /^\+?(\d*[.,]?\d+(?:e[+-]?\d+)?) ?(?:cr|credits?|ects|units?|hours?|hrs)?\.?$/i;
  const number = cell.length > 32 ? undefined : pattern.exec(cell.normalize('NFKC'))?.[1];
  const value = Number(number?.replace(',', '.'));
  if (value <= CREDITS.maximum && Math.round(value * 100) / 100 === value) return value;
  throw invalid(column, 'must be a number like 3 or 1.5, with at most two decimals');
}

export function keyword<T extends string>(
  { values }: Row,
  column: string,
  choices: readonly T[],
): T | undefined {
  const value = values[column]?.normalize('NFKC').toLowerCase().replace(/\b\.$/, '');
  if (!value) return undefined;
  const choice = choices.find((candidate) => candidate === value);
  if (!choice) throw invalid(column, `must be ${choices.join(' or ')}`);
  return choice;
}
