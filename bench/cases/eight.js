export default {
  name: 'eight',
  title: 'The worst case: eight processes of one client each',
  run: (bench) =>
    bench.compare({ clients: 8, processes: 8, sides: { rollbook: {}, emmett: {}, sql: {} } }),
};
