export default {
  name: 'million',
  title: '64 clients, 2,000 courses, a large store against a new one',
  ratios: { millionVsEmpty: ['perSecond', 'large', 'new'] },
  run: (bench) =>
    bench.compare({
      clients: 64,
      sides: { large: { contender: 'rollbook', store: 'large' }, new: { contender: 'rollbook' } },
    }),
};
