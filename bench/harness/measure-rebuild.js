const peakMb = () => Math.round(process.resourceUsage().maxRSS / 1024);

/** Times one rebuild. The peak at a quarter of the log shows whether memory grows with it. */
export async function measureRebuild(rebuilds, name) {
  let quarterPeakMb;
  const onProgress = ({ position, head }) => {
    if (position >= head / 4) quarterPeakMb ??= peakMb();
  };
  const started = performance.now();
  const { position: events, swapMs } = await rebuilds.rebuild(name, { onProgress });
  const perSecond = Math.round((events / (performance.now() - started)) * 1000);
  return { events, perSecond, quarterPeakMb, peakMb: peakMb(), swapMs };
}
