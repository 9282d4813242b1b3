// The range that a file covers: hertz, degrees or seconds. Typed readings have none.

/** Two sweeps with ends this close, as a share of each end, are taken for the same sweep. */
const SLACK = 0.1;

export function spanOf({ contents }) {
  if (!contents?.traces.length) return null;
  const spans = contents.traces.map(({ span }) => span);
  return [Math.min(...spans.map(([low]) => low)), Math.max(...spans.map(([, high]) => high))];
}

export function sameSpan(one, other) {
  if (!one || !other) return one === other;
  return one.every((end, index) => Math.abs(end - other[index]) <= SLACK * Math.abs(end));
}

/** They share more than half of the narrower one. */
export function overlap(one, other) {
  const shared = Math.min(one[1], other[1]) - Math.max(one[0], other[0]);
  return shared >= Math.min(one[1] - one[0], other[1] - other[0]) / 2;
}
