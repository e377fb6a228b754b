const FENCE = /^([ \t]*)```(\w*).*\n([^]*?)^\1```$/gm;

/**
 * The TypeScript and diff blocks of a page. One whose first line is a comment such as
 * `// src/main.ts` has that `path`: it is the whole file or, as a diff, a change to it.
 */
export function blocksOf({ name, text }) {
  return [...text.matchAll(FENCE)]
    .map(({ 1: indent, 2: language, 3: body, index }) => {
      const code = body.replaceAll(new RegExp(`^${indent}`, 'gm'), '');
      const line = text.slice(0, index).split('\n').length + 1;
      const path = /^\/\/ ((?:src|test)\/[\w./-]+\.ts)\n/.exec(code)?.[1];
      return { page: name, line, language, code, path };
    })
    .filter(
      ({ language, path }) => /^(ts|typescript)$/.test(language) || (language === 'diff' && path),
    );
}

/** The files that a reader has written or changed after these blocks, by path. */
export function filesAfter(blocks, read) {
  const files = new Map();
  for (const block of blocks.filter(({ path }) => path)) {
    const { language, code, path } = block;
    files.set(path, language === 'diff' ? patch(files.get(path) ?? read(path), block) : code);
  }
  return files;
}

/** Hunks are parted by `@@`. The kept and removed lines of each must stand in the file once. */
function patch(original, { page, line, code, path }) {
  const hunks = code.slice(code.indexOf('\n') + 1).split(/^@@.*\n/m);
  return hunks.reduce((text, hunk) => {
    const without = (sign) => {
      const kept = hunk
        .trimEnd()
        .split('\n')
        .filter((row) => !row.startsWith(sign));
      return `\n${kept.map((row) => row.slice(1)).join('\n')}\n`;
    };
    const parts = `\n${text}`.split(without('+'));
    if (parts.length !== 2) {
      throw new Error(`${page}:${line}: this fits ${parts.length - 1} places in ${path}:\n${hunk}`);
    }
    return parts.join(without('-')).slice(1);
  }, original);
}
