export default {
  name: 'solo',
  title: 'One client',
  ratios: { soloLatencyVsEmmett: ['p50Ms', 'rollbook', 'emmett'] },
  run: (bench) => bench.compare({ clients: 1, sides: { rollbook: {}, emmett: {}, sql: {} } }),
};
