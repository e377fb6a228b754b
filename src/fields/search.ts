import { ApiPropertyOptional } from '@nestjs/swagger';
import { type FindOptionsWhere, Like, type ObjectLiteral, type Repository } from 'typeorm';
import { InvalidInput } from '../event-sourcing/index.js';
import { decodeCursor, type Page, pageOf, PageParams } from '../platform/index.js';
import { IsSearchText, Omittable } from './rules.js';
import { NAME } from './schemas.js';

const MAX_WORDS = 16;

/** The query parameters of a list that can be searched. */
export class SearchParams extends PageParams {
  @ApiPropertyOptional({
    type: 'string',
    maxLength: NAME.maxLength,
    description: 'Keeps the names that hold this text, whatever their letter case and accents.',
  })
  @Omittable()
  @IsSearchText()
  search?: string;

  @ApiPropertyOptional({
    type: 'string',
    maxLength: NAME.maxLength,
    description: `Up to ${MAX_WORDS} words, in any order, each in the name, id or address. An exact id or name comes first.`,
  })
  @Omittable()
  @IsSearchText()
  q?: string;
}

/** A name without letter case or accents. Done here, since ILIKE depends on the server's locale. */
export function searchable(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '')
    .replaceAll('ς', 'σ')
    .replaceAll('ß', 'ss');
}

/** Which properties of an entity a search reads, beside its `searchName`. */
interface Searched<Row> {
  readonly id: keyof Row & string;
  readonly also?: readonly (keyof Row & string)[];
  readonly where?: FindOptionsWhere<Row>;
}

/** A page of the rows that `search` and `q` keep, by id, with the exact matches of `q` first. */
export async function searchPage<Row extends ObjectLiteral & { searchName: string }>(
  repository: Repository<Row>,
  { id, also = [], where = {} }: Searched<Row>,
  { limit, after, search, q = '' }: SearchParams,
): Promise<Page<Row>> {
  const query = repository.createQueryBuilder('item').where(where);
  if (search) {
    query.andWhere({ searchName: Like(`%${searchable(search).replace(/[\\%_]/g, '\\$&')}%`) });
  }
  const words = wordsOf(q);
  const text = `concat_ws(' ', ${['searchName', id, ...also].map((name) => `item.${name}`).join(', ')})`;
  for (const [index, word] of words.entries()) {
    query.andWhere(`${text} ~* :word${index}`, { [`word${index}`]: patternOf(word) });
  }
  const exact = { id: q.trim(), name: searchable(q.trim()) };
  const rank = `CASE WHEN item.${id} = :id THEN '0' WHEN item.searchName = :name THEN '1' ELSE '2' END`;
  const rankOf = (row: Row): string =>
    row[id] === exact.id ? '0' : row.searchName === exact.name ? '1' : '2';
  const order = words.length > 0 ? [rank, `item.${id}`] : [`item.${id}`];
  if (after) {
    const cursor = decodeCursor(after, order.length);
    query.andWhere(`(${order.join(', ')}) > (:...cursor)`, { cursor });
  }
  for (const expression of order) query.addOrderBy(expression);
  query.setParameters(exact).limit(limit + 1);
  return pageOf(await query.getMany(), limit, (row) =>
    words.length > 0 ? [rankOf(row), row[id]] : [row[id]],
  );
}

function wordsOf(text: string): string[] {
  const words = text.split(/[\s,]+/).filter(Boolean);
  if (words.length <= MAX_WORDS) return words;
  throw new InvalidInput([{ field: 'q', message: `q must have at most ${MAX_WORDS} words` }]);
}

/** Letters that Unicode does not split into a plain letter and an accent, as people type them. */
const TYPED_AS = { l: 'ł', o: 'ø', d: 'đð', i: 'ı', h: 'ħ', ae: 'æ', oe: 'œø', th: 'þ' };
const LETTERS_TYPED_AS = new Map(Object.entries(TYPED_AS));
/** What people leave out of a name or an id, or type in another form. */
const MARKS = "'’‘ʼ`-‐–._/";

/** A regular expression for PostgreSQL that finds the word in the ways in which it is written. */
function patternOf(word: string): string {
  const plain = [...searchable(word)]
    .map((letter) => [...LETTERS_TYPED_AS].find(([, all]) => all.includes(letter))?.[0] ?? letter)
    .map((letter) => (MARKS.includes(letter) ? ' ' : letter))
    .join('');
  const parts = plain.match(/\d+|[^\d ]+/g) ?? [];
  // A space may part MATH from 101, but not two letters: "ann" must not find "Ivan Novak".
  const loose = parts.map(lettersOf).join(`[ ${escaped(MARKS)}]*`);
  // Ids and addresses are stored with their accents.
  return loose ? `${loose}|${escaped(word)}` : escaped(word);
}

function lettersOf(part: string): string {
  const between = `[${escaped(MARKS)}]?`;
  const one = (letter: string): string =>
    `[${escaped(letter + (LETTERS_TYPED_AS.get(letter) ?? ''))}]`;
  return (part.match(/ae|oe|th|./gsu) ?? [])
    .map((unit) => {
      const spelt = [...unit].map(one).join(between);
      const joined = unit.length === 2 && LETTERS_TYPED_AS.get(unit);
      return joined ? `(?:${spelt}|[${escaped(joined)}])` : spelt;
    })
    .join(between);
}

function escaped(text: string): string {
  const hex = (character: string): string => (character.codePointAt(0) ?? 0).toString(16);
  return text.replace(/[^a-z\d]/gu, (character) => `\\U${hex(character).padStart(8, '0')}`);
}
