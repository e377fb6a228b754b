// Jest loads every module anew for each test file, and Nest, TypeORM and their dependencies then
// cost more than most files' tests. This runtime leaves packages to Node, which loads them once in
// a worker. The repository's own modules, whose decorators fill registries, stay new for each file.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { SourceTextModule, SyntheticModule } from 'node:vm';
import { shouldInstrument } from '@jest/transform';
import Runtime from 'jest-runtime';

const require = createRequire(import.meta.url);
const AS_ESM = {
  supportsStaticESM: true,
  supportsDynamicImport: true,
  supportsExportNamespaceFrom: true,
  supportsTopLevelAwait: true,
};

/** Gives a function that runs the work passed to it one piece at a time. */
function inTurn() {
  let last = Promise.resolve();
  return (work) => (last = last.then(work, work));
}

function moduleOf(exports) {
  const names = Object.keys(exports);
  return new SyntheticModule(names, function () {
    for (const name of names) this.setExport(name, exports[name]);
  });
}

export default class SharedPackagesRuntime extends Runtime {
  #modules = new Map();
  // Node can neither link two graphs that overlap, nor `require` a package that is being imported.
  #linkInTurn = inTurn();
  #importInTurn = inTurn();
  #resolver;
  #transform;

  constructor(config, environment, resolver, transformer, files, coverage, ...rest) {
    super(config, environment, resolver, transformer, files, coverage, ...rest);
    this.#resolver = resolver;
    this.#transform = (path) =>
      transformer.transform(path, {
        ...coverage,
        ...AS_ESM,
        instrument: shouldInstrument(path, coverage, config),
      });
  }

  /** jest-circus comes in here. It keeps one file's tests in module state, so it is loaded anew. */
  requireInternalModule(path) {
    delete require.cache[path];
    return require(path);
  }

  /** The test file comes in here. */
  async unstable_importModule(path) {
    return (await this.#evaluate(pathToFileURL(path).href, path)).namespace;
  }

  async #evaluate(specifier, from) {
    const module = await this.#linkInTurn(async () => {
      const entry = await this.#load(specifier, from);
      if (entry.status === 'unlinked') {
        await entry.link((needed, { identifier }) => this.#load(needed, identifier));
      }
      return entry;
    });
    await module.evaluate();
    return module;
  }

  #load(specifier, from) {
    const id = this.#resolve(specifier, from);
    if (!this.#modules.has(id)) this.#modules.set(id, this.#create(id, from));
    return this.#modules.get(id);
  }

  /** A file's URL, or a package's name. */
  #resolve(specifier, from) {
    if (!/^(\.|\/|file:)/.test(specifier)) {
      const standIn = this.#resolver.resolveStubModuleName(from, specifier);
      return standIn ? pathToFileURL(standIn).href : specifier;
    }
    const { href } = new URL(specifier, pathToFileURL(from));
    const source = href.replace(/\.js$/, '.ts');
    return this.#modules.has(source) || existsSync(new URL(source)) ? source : href;
  }

  async #create(id, from) {
    if (id === '@jest/globals') return moduleOf(this.requireModuleOrMock(from, id));
    if (!id.startsWith('file:') || id.includes('/node_modules/')) {
      return moduleOf(await this.#importInTurn(() => import(id)));
    }
    const filename = fileURLToPath(id);
    const { code, sourceMapPath } = this.#transform(filename);
    if (sourceMapPath) this.getSourceMaps().set(filename, sourceMapPath);
    return new SourceTextModule(code, {
      identifier: filename,
      initializeImportMeta: (meta) =>
        Object.assign(meta, { url: id, filename, dirname: dirname(filename) }),
      importModuleDynamically: (specifier) => this.#evaluate(specifier, filename),
    });
  }
}
