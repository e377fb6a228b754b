export default {
  name: 'four',
  title: '64 clients over four processes',
  ratios: { fourProcessesVsEmmett: ['perSecond', 'rollbook', 'emmett'] },
  run: (bench) => bench.compare({ clients: 64, processes: 4, sides: { rollbook: {}, emmett: {} } }),
};
