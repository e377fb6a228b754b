import { fileURLToPath } from 'node:url';
import { Router, static as serveFiles } from 'express';

// The build copies GraphiQL there, so the page needs no internet access and the package no React.
const FILES = fileURLToPath(new URL('../../../dist/explorer/', import.meta.url));

const PAGE = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Rollbook GraphQL</title>
    <link rel="icon" href="data:,">
    <link rel="stylesheet" href="/graphql/explorer/graphiql.min.css">
  </head>
  <body style="margin: 0">
    <div id="explorer" style="height: 100vh"></div>
    <script src="/graphql/explorer/react.production.min.js"></script>
    <script src="/graphql/explorer/react-dom.production.min.js"></script>
    <script src="/graphql/explorer/graphiql.min.js"></script>
    <script src="/graphql/explorer/start.js"></script>
  </body>
</html>
`;

const START = `const url = location.origin + '/graphql';
ReactDOM.createRoot(document.getElementById('explorer')).render(
  React.createElement(GraphiQL, {
    fetcher: GraphiQL.createFetcher({
      url,
      subscriptionUrl: url.replace('http', 'ws'),
      enableIncrementalDelivery: false,
    }),
    defaultEditorToolsVisibility: 'headers',
    defaultHeaders: '{ "Authorization": "Bearer TOKEN" }',
    defaultQuery:
      '# Put your token under Headers, then re-fetch the schema.\\n' +
      '{\\n  courses {\\n    items {\\n      name\\n      seats {\\n        taken\\n      }\\n    }\\n  }\\n}\\n',
  }),
);
`;

/** GraphiQL, for a GET that carries no operation. The page holds no data, so it needs no token. */
export const explorer = Router()
  .get('/', (request, response, next) => {
    if ('query' in request.query) next();
    else response.type('html').send(PAGE);
  })
  .get('/explorer/start.js', (_request, response) => void response.type('js').send(START))
  .use('/explorer', serveFiles(FILES, { index: false, redirect: false }));
