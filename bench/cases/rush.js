// More connections would only wait for one lock, or lose the race for one stream.
const few = { pool: 2 };

export default {
  name: 'rush',
  title: '64 clients, one course',
  ratios: { rushVsSql: ['perSecond', 'rollbook', 'sql'] },
  run: (bench) =>
    bench.compare({
      clients: 64,
      rush: true,
      sides: { rollbook: {}, emmett: few, dcb: few, sql: few, 'sql-function': few },
    }),
};
