import { queryOnce } from '../../test/support/local-server.js';

const THIS_DATABASE = '(SELECT oid FROM pg_database WHERE datname = current_database())';

/** A URL whose statements are left out of the count. */
export function uncounted(url) {
  const own = new URL(url);
  own.searchParams.set('options', '-c pg_stat_statements.track=none');
  return own.href;
}

/** Counts what all processes send to one database, on connections that they open from now on. */
export async function countStatements({ name, url }) {
  const query = (text) => queryOnce(uncounted(url), text);
  await query('CREATE EXTENSION IF NOT EXISTS pg_stat_statements');
  await query(`ALTER DATABASE ${name} SET pg_stat_statements.track = 'top'`);
  return {
    reset: () => query(`SELECT pg_stat_statements_reset(0, ${THIS_DATABASE}, 0)`),

    /** The statements for each of `commands` since the reset. `print` lists them by their text. */
    async perCommand(commands, print) {
      const rows = await query(
        `SELECT query, calls::int, total_exec_time AS ms FROM pg_stat_statements
         WHERE dbid = ${THIS_DATABASE} ORDER BY calls DESC`,
      );
      if (print) {
        console.error('     calls  a command  ms a call  statement');
        for (const { query, calls, ms } of rows) {
          const figures = [calls, (calls / commands).toFixed(3), (ms / calls).toFixed(3)];
          const columns = figures.map((figure) => String(figure).padStart(10));
          console.error(`${columns.join(' ')}  ${query.replace(/\s+/g, ' ').trim()}`);
        }
      }
      return rows.reduce((sum, { calls }) => sum + calls, 0) / commands;
    },
  };
}
