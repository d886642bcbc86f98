// How well each observation is predicted by a fit without it, from the draws of the fit with it: Pareto-smoothed importance
// sampling (Vehtari, Gelman and Gabry 2017; Vehtari and others 2024).

function logSumExp(values: Float64Array): number {
  const most = values.reduce((a, b) => Math.max(a, b));
  return most + Math.log(values.reduce((sum, own) => sum + Math.exp(own - most), 0));
}

/** The generalised Pareto distribution of some rising values above 0, by Zhang and Stephens (2009), with its shape drawn toward 1/2. */
function paretoOf(tail: Float64Array): { shape: number; scale: number } {
  const count = tail.length;
  const [points, quartile] = [30 + Math.floor(Math.sqrt(count)), tail[Math.floor(count / 4 + 0.5) - 1]];
  function shapeAt(theta: number): number {
    let sum = 0;
    for (let k = 0; k < count; k++) sum += Math.log1p(-theta * tail[k]);
    return sum / count;
  }
  const thetas = new Float64Array(points).map(
    (_, j) => 1 / tail[count - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile),
  );
  const heights = thetas.map((theta) => {
    const shape = shapeAt(theta);
    return count * (Math.log(-theta / shape) - shape - 1);
  });
  const whole = logSumExp(heights);
  const theta = thetas.reduce((sum, own, j) => sum + own * Math.exp(heights[j] - whole), 0);
  const shape = shapeAt(theta);
  return { shape: (count * shape + 5) / (count + 10), scale: -shape / theta };
}

export interface LeftOut {
  /** The log of its predictive density. */
  score: number;
  /** The same by the fit that has it. */
  within: number;
  /** Above 0.7, the score is not to be trusted. */
  paretoK: number;
}

/** From one observation's log-likelihood in each draw. */
export function leaveOneOut(logLikelihoods: Float64Array): LeftOut {
  const count = logLikelihoods.length;
  // The least likely draws weigh most, and come first.
  const sorted = logLikelihoods.slice().sort();
  const weights = sorted.map((own) => Math.exp(sorted[0] - own));
  const length = Math.ceil(Math.min(count / 5, 3 * Math.sqrt(count)));
  const cutoff = weights[length];
  const { shape, scale } = paretoOf(
    weights
      .slice(0, length)
      .reverse()
      .map((own) => own - cutoff),
  );
  if (Number.isFinite(shape + scale))
    for (let k = 0; k < length; k++)
      weights[k] = Math.min(1, cutoff + (scale * Math.expm1(-shape * Math.log((k + 0.5) / length))) / shape);
  let [weighted, total, plain] = [0, 0, 0];
  for (let k = 0; k < count; k++) {
    const likelihood = Math.exp(sorted[k] - sorted[count - 1]);
    weighted += weights[k] * likelihood;
    total += weights[k];
    plain += likelihood;
  }
  const top = sorted[count - 1];
  return {
    score: top + Math.log(weighted / total),
    within: top + Math.log(plain / count),
    paretoK: Number.isNaN(shape) ? 0 : shape,
  };
}
