/** Leading apostrophes are part of the pattern so that `unguard` is the exact inverse of `guard`. */
const FORMULA = /^['\s]*[=+\-@＝＋－＠]/;

/** Keeps a spreadsheet from running a cell as a formula, also one that it trims first. */
export function guard(cell: string): string {
  return FORMULA.test(cell) ? `'${cell}` : cell;
}

export function unguard(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** Exports write `="00101"`, so that a spreadsheet keeps the zeros. This gives the text inside. */
export function unwrap(cell: string): string {
  if (!cell.startsWith('="')) return cell;
  return /^="((?:[^"]|"")*)"$/.exec(cell)?.[1]?.replaceAll('""', '"').trim() ?? cell;
}
