import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { blocksOf, filesAfter } from './blocks.js';
import { REPOSITORY } from './pages.js';

/** A block that imports nothing may use these exports. Any block may use the stand-ins. */
const LIBRARIES = join(REPOSITORY, 'test/docs/libraries.ts');
const STAND_INS = join(REPOSITORY, 'test/docs/stand-ins.ts');
/** The files of this page go into this repository. Those of any other make a project of their own. */
const TUTORIAL = 'docs/service/tutorial.md';

/** Compiles the blocks of all pages as one program, and gives what is wrong. Writes nothing. */
export function compileBlocks(pages) {
  const options = compilerOptions();
  const sources = new Map();
  const host = hostWith(sources, options);
  const context = ts.createProgram([LIBRARIES, STAND_INS], options, host);
  const offered = [STAND_INS, LIBRARIES].map((file) => [file, exportsOf(context, file)]);

  for (const page of pages) {
    const blocks = blocksOf(page);
    const root = page.name === TUTORIAL ? REPOSITORY : join(REPOSITORY, `${page.name}.project`);
    const read = (path) => readFileSync(join(root, path), 'utf8');
    for (const [path, text] of filesAfter(blocks, read)) {
      sources.set(join(root, path), { text, at: (row) => `${page.name}: ${path}:${row + 1}` });
    }
    for (const { code, line } of blocks.filter(({ path }) => !path)) {
      const text = `${importsFor(code, offered)} export {};\n${code}`;
      const at = (row) => `${page.name}:${line + row - 1}`;
      sources.set(join(REPOSITORY, `${page.name}.${line}.ts`), { text, at });
    }
  }

  const roots = [STAND_INS, LIBRARIES, ...sources.keys()];
  const program = ts.createProgram(roots, options, host);
  return roots
    .map((name) => program.getSourceFile(name))
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
    .map(({ file, start, messageText }) => {
      const row = file.getLineAndCharacterOfPosition(start).line;
      const place = sources.get(file.fileName)?.at(row);
      const text = ts.flattenDiagnosticMessageText(messageText, '\n');
      return `${place ?? `${relative(REPOSITORY, file.fileName)}:${row + 1}`}: ${text}`;
    });
}

function compilerOptions() {
  const { config } = ts.readConfigFile(join(REPOSITORY, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, REPOSITORY);
  // Both packages have the same declarations.
  const paths = {
    'rollbook-toolkit': [join(REPOSITORY, 'dist/index.d.ts')],
    'rollbook-toolkit/testing': [join(REPOSITORY, 'dist/event-sourcing/testing/index.d.ts')],
  };
  return { ...options, paths };
}

/** Lays `sources` over the disk, and parses a library once for both programs. */
function hostWith(sources, options) {
  const host = ts.createCompilerHost(options);
  const parsed = new Map();
  const { getSourceFile } = host;
  return Object.assign(host, {
    readFile: (name) => sources.get(name)?.text ?? ts.sys.readFile(name),
    fileExists: (name) => sources.has(name) || ts.sys.fileExists(name),
    directoryExists: (name) =>
      ts.sys.directoryExists(name) ||
      [...sources.keys()].some((file) => file.startsWith(`${name}/`)),
    getSourceFile: (name, ...rest) => {
      if (sources.has(name)) return getSourceFile(name, ...rest);
      if (!parsed.has(name)) parsed.set(name, getSourceFile(name, ...rest));
      return parsed.get(name);
    },
  });
}

function exportsOf(program, file) {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  return new Map(
    checker.getExportsOfModule(module).map((symbol) => {
      const target =
        symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return [
        symbol.name,
        target.flags & ts.SymbolFlags.Value ? symbol.name : `type ${symbol.name}`,
      ];
    }),
  );
}

/** Imports, on one line, for the names that a block uses and does not declare. */
function importsFor(code, [standIns, libraries]) {
  const block = ts.createSourceFile('block.ts', code, ts.ScriptTarget.Latest);
  const free = new Set(code.match(/[\w$]+/g));
  const strike = (node) => {
    if (node.name && ts.isIdentifier(node.name)) free.delete(node.name.text);
    else if (ts.isVariableDeclaration(node)) strike(node.name);
    else if (!ts.isExpressionStatement(node)) ts.forEachChild(node, strike);
  };
  block.statements.forEach(strike);
  return (block.statements.some(ts.isImportDeclaration) ? [standIns] : [standIns, libraries])
    .map(([file, exported]) => {
      const names = [...exported].filter(([name]) => free.delete(name)).map(([, entry]) => entry);
      return `import { ${names.join(', ')} } from ${JSON.stringify(file.replace(/ts$/, 'js'))};`;
    })
    .join(' ');
}
