export default {
  name: 'http',
  title: '64 clients, 2,000 courses, REST over HTTP against `rollbook serve`',
  run: (bench) =>
    bench.compare({
      clients: 64,
      sides: { rollbook: { contender: 'rollbook-http', store: 'rollbook' } },
    }),
};
