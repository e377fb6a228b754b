import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

// Whatever the shell says, or React's development build would ship.
process.env.NODE_ENV = 'production';

// Two builds that share no chunk, so that the toolkit's pages carry nothing of the service.
for (const name of ['operations', 'registration']) {
  await build({
    configFile: false,
    root: here(name),
    publicDir: here('public'),
    base: './',
    logLevel: 'warn',
    build: {
      outDir: here(`../dist/web/${name}`),
      emptyOutDir: true,
      // The content security policy allows no data: addresses.
      assetsInlineLimit: 0,
      // Libraries mark their modules "use client", which matters only to server rendering.
      rolldownOptions: {
        onLog: (level, log, report) => log.code === 'MODULE_LEVEL_DIRECTIVE' || report(level, log),
      },
      license: { fileName: 'licenses.txt' },
    },
  });
}
