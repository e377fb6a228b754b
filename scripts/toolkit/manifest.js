// The package.json of rollbook-toolkit.
const NEST = '^11.0.0 || ^12.0.0';

/** The ranges are wide, since npm refuses an install over a peer that is outside its range. */
const PEERS = {
  '@nestjs/common': NEST,
  '@nestjs/core': NEST,
  // In 11.0.0, `@EventsHandler()` fails when it is given no event.
  '@nestjs/cqrs': '^11.0.3 || ^12.0.0',
  '@nestjs/typeorm': NEST,
  'class-transformer': '^0.5.1',
  'class-validator': '^0.14.1 || ^0.15.1',
  pg: '^8.16.0',
  'reflect-metadata': '^0.2.2',
  rxjs: '^7.8.1',
  typeorm: '^0.3.21 || ^1.0.0',
};

const OPTIONAL_PEERS = {
  '@nats-io/jetstream': '^3.4.0',
  '@nats-io/transport-node': '^3.4.0',
  '@nestjs/platform-express': NEST,
  '@nestjs/platform-fastify': NEST,
  '@nestjs/swagger': NEST,
  '@nestjs/testing': NEST,
  bullmq: '^5.0.0 || ^6.0.0',
  ioredis: '>=5.0.0',
  typescript: '>=5.0.0',
};

export const isPeer = (name) => name in PEERS || name in OPTIONAL_PEERS;

/**
 * Node takes the ES modules for `require` too, so a process has one copy of the toolkit's
 * registries. The CommonJS build is for loaders that cannot, such as Jest.
 */
function entry(path) {
  const types = (folder) => `./${folder}/${path}.d.ts`;
  return {
    import: { types: types('dist'), default: `./dist/${path}.js` },
    require: {
      types: types('cjs'),
      'module-sync': `./dist/${path}.js`,
      default: `./cjs/${path}.js`,
    },
  };
}

/** `root` is the manifest of rollbook, and `imported` the packages that the toolkit's code needs. */
export function manifestOf(root, imported) {
  const dependencies = [...imported].filter((name) => !isPeer(name)).sort();
  const unknown = dependencies.filter((name) => !(name in root.dependencies));
  if (unknown.length > 0) {
    throw new Error(
      `The toolkit imports ${unknown.join(', ')}. List it under "dependencies" in package.json, or as a peer in scripts/toolkit/manifest.js.`,
    );
  }
  const bin = 'dist/event-sourcing/generators/bin.js';
  return {
    name: 'rollbook-toolkit',
    version: root.version,
    description: 'Event sourcing for NestJS on PostgreSQL, with rules that span entities',
    license: root.license,
    type: 'module',
    engines: root.engines,
    bin: { rollbook: bin, 'rollbook-toolkit': bin },
    exports: {
      '.': entry('index'),
      './testing': entry('event-sourcing/testing/index'),
      './package.json': './package.json',
    },
    // TypeScript reads these in a project whose module resolution knows no "exports".
    main: './cjs/index.js',
    types: './cjs/index.d.ts',
    typesVersions: { '*': { testing: ['./cjs/event-sourcing/testing/index.d.ts'] } },
    schematics: root.schematics,
    dependencies: Object.fromEntries(dependencies.map((name) => [name, root.dependencies[name]])),
    peerDependencies: { ...PEERS, ...OPTIONAL_PEERS },
    peerDependenciesMeta: Object.fromEntries(
      Object.keys(OPTIONAL_PEERS).map((name) => [name, { optional: true }]),
    ),
  };
}
