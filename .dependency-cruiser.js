const TOOLKIT = '^src/event-sourcing/';
const CONTEXTS = 'students|courses|subscriptions|history|identity|notifications|imports|console';

/** The toolkit's floors. Each imports only from those before it. */
const FLOORS = [
  'kernel',
  'events',
  'database',
  'store',
  'decisions',
  'bus',
  'consumers',
  'scheduling',
  'transports',
  'privacy',
  'tenancy',
  'operations',
  'generators',
  'testing',
];

const forbid = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

export default {
  forbidden: [
    forbid('no-cycles', 'Imports run one way.', {}, { circular: true }),
    forbid('resolvable', 'Every import names a file or package.', {}, { couldNotResolve: true }),
    forbid(
      'runtime-dependencies',
      'What ships may only need what is installed with it.',
      { path: '^src/' },
      { dependencyTypes: ['npm-dev', 'npm-no-pkg'], dependencyTypesNot: ['type-only', 'npm-peer'] },
    ),
    forbid(
      'toolkit-stands-alone',
      'The toolkit knows no application code.',
      { path: [TOOLKIT, '^src/index\\.ts$'] },
      { path: '^src/', pathNot: TOOLKIT },
    ),
    forbid(
      'toolkit-loads-light',
      'Importing the toolkit loads no Apollo, PGlite, BullMQ or NATS.',
      { path: TOOLKIT },
      {
        path: 'node_modules/(@apollo|@nestjs/(apollo|graphql|bullmq)|@electric-sql|@nats-io|bullmq)/',
        dependencyTypesNot: ['type-only', 'dynamic-import'],
      },
    ),
    forbid(
      'toolkit-by-its-index',
      'The service is built on the public API of the toolkit.',
      { path: '^src/', pathNot: [TOOLKIT, '^src/platform/'] },
      { path: TOOLKIT, pathNot: `${TOOLKIT}(testing/)?index\\.ts$` },
    ),
    forbid(
      'platform-by-two-indexes',
      'The platform also keeps its uses of private parts with those of the toolkit.',
      { path: '^src/platform/' },
      { path: TOOLKIT, pathNot: `${TOOLKIT}(database/internals/)?index\\.ts$` },
    ),
    // The last floor starts whole applications, so it may also use the module that joins them all.
    ...FLOORS.slice(0, -1).map((floor, index) =>
      forbid(
        `floor-${floor}`,
        'A floor of the toolkit imports only from those before it.',
        { path: `${TOOLKIT}${floor}/` },
        { path: TOOLKIT, pathNot: `${TOOLKIT}(${FLOORS.slice(0, index + 1).join('|')})/` },
      ),
    ),
    forbid(
      'private-parts-in-one-folder',
      'Only database/internals reaches past the entry of pg, TypeORM or Nest.',
      { path: '^src/', pathNot: `${TOOLKIT}database/internals/` },
      {
        path: 'node_modules/(pg|typeorm|@nestjs/[^/]+)/',
        pathNot: 'node_modules/(pg|typeorm|@nestjs/[^/]+)/((dist|esm|lib)/)?index\\.',
      },
    ),
    forbid(
      'context-by-its-index',
      'A context uses another, and the platform, only through its index.ts or its GraphQL entry.',
      { path: `^src/(${CONTEXTS})/` },
      {
        path: `^src/(${CONTEXTS}|platform)/`,
        pathNot: ['^src/$1/', '^src/[^/]+/(index|graphql|graphql/index)\\.ts$'],
      },
    ),
    forbid(
      'students-and-courses-stand-alone',
      'Students and Courses know nothing of each other or of what builds on them.',
      { path: '^src/(students|courses)/' },
      { path: `^src/(${CONTEXTS})/`, pathNot: '^src/$1/' },
    ),
    forbid(
      'subscriptions-know-no-followers',
      'Supporting contexts build on Subscriptions, not the other way round.',
      { path: '^src/subscriptions/' },
      { path: '^src/(history|identity|notifications|imports|console)/' },
    ),
    forbid(
      'platform-knows-no-context',
      'Contexts build on the platform; app.module.ts puts them together.',
      { path: '^src/platform/' },
      { path: `^src/(${CONTEXTS})/` },
    ),
  ],
  options: {
    exclude: '\\.spec\\.ts$',
    doNotFollow: 'node_modules',
    tsConfig: { fileName: 'tsconfig.build.json' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
