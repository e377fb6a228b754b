// Puts GraphiQL's browser bundles, with their licences, where /graphql serves them from.
import { copyFileSync, mkdirSync } from 'node:fs';
import { basename } from 'node:path';

const BUNDLES = {
  graphiql: ['graphiql.min.js', 'graphiql.min.css'],
  react: ['umd/react.production.min.js'],
  'react-dom': ['umd/react-dom.production.min.js'],
};

mkdirSync('dist/explorer', { recursive: true });
for (const [name, files] of Object.entries(BUNDLES)) {
  copyFileSync(`node_modules/${name}/LICENSE`, `dist/explorer/${name}.LICENSE.txt`);
  for (const file of files) {
    copyFileSync(`node_modules/${name}/${file}`, `dist/explorer/${basename(file)}`);
  }
}
