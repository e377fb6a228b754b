// Compares the built declarations with the reports in api/, or with --update rewrites those.
// Every export also needs a JSDoc comment, and none may use `any`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { REPOSITORY } from './docs/pages.js';

const update = process.argv.includes('--update');
const manifestPath = join(REPOSITORY, 'package.json');
const { exports } = JSON.parse(readFileSync(manifestPath, 'utf8'));
const entries = Object.entries(exports)
  .filter(([, { types }]) => types)
  .map(([path, { types }]) => ({
    name: join('rollbook', path).replaceAll('/', '-'),
    types: join(REPOSITORY, types),
  }));

function configOf({ name, types }) {
  const quiet = { default: { logLevel: 'none' } };
  return ExtractorConfig.prepare({
    packageJsonFullPath: manifestPath,
    configObjectFullPath: undefined,
    configObject: {
      projectFolder: REPOSITORY,
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: {
            target: 'es2023',
            module: 'nodenext',
            types: ['node'],
            skipLibCheck: true,
          },
          files: [types],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: join(REPOSITORY, 'api'),
        reportTempFolder: join(REPOSITORY, 'coverage/api'),
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
    },
  });
}

const problems = [];
const compilerState = CompilerState.create(configOf(entries[0]), {
  additionalEntryPoints: entries.map(({ types }) => types),
});
const { program } = compilerState;
const checker = program.getTypeChecker();

for (const entry of entries) {
  const report = `api/${entry.name}.api.md`;
  const result = Extractor.invoke(configOf(entry), { localBuild: update, compilerState });
  if (!result.succeeded) problems.push(`${report} is out of date. Run: npm run api -- --update`);

  const module = checker.getSymbolAtLocation(program.getSourceFile(entry.types));
  for (const symbol of checker.getExportsOfModule(module)) {
    const comment = checker.getAliasedSymbol(symbol).getDocumentationComment(checker);
    if (comment.length === 0) problems.push(`${symbol.name} has no JSDoc comment.`);
  }
  for (const line of readFileSync(join(REPOSITORY, report), 'utf8').split('\n')) {
    if (/^(?!\s*(\/\/|>)).*\bany\b/.test(line))
      problems.push(`${report} has \`any\`: ${line.trim()}`);
  }
}

for (const problem of problems) console.error(problem);
process.exitCode = problems.length === 0 ? 0 : 1;
