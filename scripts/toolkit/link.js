// Writes the compiled toolkit as ES modules and as CommonJS, one file for each of the source.
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rolldown } from 'rolldown';

/**
 * What the toolkit uses of these is copied in. p-limit has no CommonJS build. Swagger's
 * decorators only record metadata, which the application's own Swagger reads, if it has one.
 */
const COPIED = ['p-limit', '@nestjs/swagger'];
const SWAGGER_PARTS = ['decorators', 'type-helpers', 'utils'];

const packageOf = (specifier) => /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
const isCopy = (path) => /[\\/]node_modules[\\/]/.test(path);

function swaggerDecorators() {
  const folder = dirname(fileURLToPath(import.meta.resolve('@nestjs/swagger')));
  const parts = SWAGGER_PARTS.map((part) => JSON.stringify(join(folder, part, 'index.js')));
  return parts.map((part) => `export * from ${part};`).join('\n');
}

/** Gives the packages that the result imports, and the licences of those that were copied in. */
export async function link({ compiled, entries, stage, isPeer }) {
  const imported = new Set();
  const plugin = {
    name: 'toolkit',
    resolveId(specifier, importer) {
      if (!importer || /^(\.|\/|\0|[A-Za-z]:\\)/.test(specifier)) return null;
      if (isBuiltin(specifier)) return false;
      if (specifier === '@nestjs/swagger') return '\0swagger';
      const name = packageOf(specifier);
      if (COPIED.includes(name)) return fileURLToPath(import.meta.resolve(specifier));
      if (isCopy(importer) && !isPeer(name)) return null;
      imported.add(name);
      return false;
    },
    load: (id) => (id === '\0swagger' ? swaggerDecorators() : null),
  };
  const build = await rolldown({
    input: entries.map((entry) => join(compiled, `${entry}.js`)),
    platform: 'node',
    plugins: [plugin],
    treeshake: { moduleSideEffects: (id) => !isCopy(id) },
    checks: { pluginTimings: false },
  });
  const layout = {
    preserveModules: true,
    preserveModulesRoot: compiled,
    keepNames: true,
    dynamicImportInCjs: false,
    // npm packs no folder named node_modules.
    entryFileNames: ({ name, facadeModuleId: id }) =>
      id?.startsWith(compiled)
        ? `${relative(compiled, id)}`
        : `vendor/${name.split('node_modules/').at(-1)}.js`,
  };
  await build.write({ ...layout, format: 'cjs', dir: join(stage, 'cjs') });
  const { output } = await build.write({ ...layout, format: 'esm', dir: join(stage, 'dist') });
  await build.close();
  const copies = output.flatMap(({ moduleIds = [] }) => moduleIds).filter(isCopy);
  return { imported, licences: licencesOf(copies) };
}

function licencesOf(files) {
  const folders = files.map((file) => /.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)[0]);
  return [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((one) => /^licen[cs]e/i.test(one));
    if (!file) throw new Error(`${name} has no licence file to ship with its code.`);
    return `${name} ${version}\n\n${readFileSync(join(folder, file), 'utf8')}`;
  });
}
