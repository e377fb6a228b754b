// A case of its own, so that the consumers' work cannot fall into a peer's turn.
export default {
  name: 'consumers',
  title: '64 clients, 2,000 courses, background consumers on',
  run: (bench) => bench.compare({ clients: 64, sides: { rollbook: { runConsumers: true } } }),
};
