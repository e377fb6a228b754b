import type { Settings } from '../settings/settings.js';

/** What `serve` prints for people. A token shows only at the start that made it. */
export function greeting(url: string, newToken: string | undefined, settings: Settings): string {
  const database = settings.databaseUrl
    ? `the server in DATABASE_URL, schema ${settings.databaseSchema}`
    : `embedded, in ${settings.dataDir}`;
  const knownToken = settings.adminToken
    ? 'the value of ADMIN_TOKEN'
    : 'shown at the first start; "node dist/cli.js token" makes a new one';

  return `
Rollbook is listening on ${url}

  Console:      ${url}/console
  API docs:     ${url}/docs
  GraphQL:      ${url}/graphql
  Database:     ${database}
  Admin token:  ${newToken ?? knownToken}
${newToken ? '                Keep it: it is shown only this once.\n' : ''}
Try it:

  curl ${url}/courses \\
    -H "Authorization: Bearer ${newToken ?? '$ADMIN_TOKEN'}" \\
    -H "Content-Type: application/json" \\
    -d '{"name": "Algebra", "capacity": 30}'

`;
}
