export default {
  name: 'spread',
  title: '64 clients, 2,000 courses',
  ratios: {
    spreadVsEmmett: ['perSecond', 'rollbook', 'emmett'],
    spreadVsSql: ['perSecond', 'rollbook', 'sql'],
  },
  run: (bench) =>
    bench.compare({
      clients: 64,
      sides: { rollbook: {}, emmett: {}, dcb: {}, sql: {}, 'sql-function': {} },
    }),
};
