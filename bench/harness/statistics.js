/** The nearest-rank percentile. */
export function percentile(values, fraction) {
  return Float64Array.from(values).sort()[Math.ceil(values.length * fraction) - 1];
}

/** The median of each figure, beside the rounds that it came from. */
export function summarise(rounds) {
  const medians = Object.keys(rounds[0]).map((figure) => {
    const sorted = Float64Array.from(rounds, (round) => round[figure]).sort();
    const middle = (sorted.length - 1) / 2;
    const median = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
    return [figure, Number(median.toFixed(3))];
  });
  return { ...Object.fromEntries(medians), rounds };
}
