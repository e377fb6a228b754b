/** Leading apostrophes are part of the pattern so that `unguard` is the exact inverse of `guard`. */
const FORMULA = /^'*[=+\-@＝＋－＠]/;

/** Keeps a spreadsheet from running a trimmed cell as a formula. */
export function guard(cell: string): string {
  return FORMULA.test(cell) ? `'${cell}` : cell;
}

export function unguard(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
