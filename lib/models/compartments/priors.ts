// The distributions that a model can name, as in Stan, and the median of a prior that is cut off.
import jStat from 'jstat';
import { InputError } from '../../core/errors.js';
import { suggestion } from '../../core/wording.js';
import { parseFormula, type Formula } from '../../numerics/formulas/syntax.js';

const ARGUMENTS: Record<string, string[]> = {
  normal: ['mean', 'sd'],
  lognormal: ['meanLog', 'sdLog'],
  studentT: ['df', 'mean', 'scale'],
  exponential: ['rate'],
  gamma: ['shape', 'rate'],
  beta: ['a', 'b'],
  uniform: ['low', 'high'],
  poisson: ['mean'],
  negativeBinomial: ['mean', 'size'],
  binomial: ['n', 'p'],
};
const POSITIVE = ['sd', 'sdLog', 'df', 'scale', 'rate', 'shape', 'a', 'b'];

export function parseDistribution(text: string): { name: string; args: Formula[] } {
  const [formula, names] = [parseFormula(text), Object.keys(ARGUMENTS)];
  const name = formula.kind === 'call' || formula.kind === 'name' ? formula.name : '';
  if (formula.kind !== 'call' || !names.includes(name))
    throw new InputError(
      `this must be a distribution, such as normal(0, 1).${suggestion(name, names) || ` There are ${names.join(', ')}.`}`,
    );
  if (formula.args.length !== ARGUMENTS[name].length)
    throw new InputError(`write it as ${name}(${ARGUMENTS[name].join(', ')}).`);
  return formula;
}

type Continuous = (...args: number[]) => {
  cdf(this: void, x: number): number;
  quantile(this: void, p: number): number;
};

const normal: Continuous = (mean, sd) => ({
  cdf: (x) => jStat.normal.cdf(x, mean, sd),
  quantile: (p) => (p === 0.5 ? mean : jStat.normal.inv(p, mean, sd)),
});
const CONTINUOUS: Record<string, Continuous | undefined> = {
  normal,
  lognormal: (meanLog, sdLog) => ({
    cdf: (x) => (x > 0 ? normal(meanLog, sdLog).cdf(Math.log(x)) : 0),
    quantile: (p) => Math.exp(normal(meanLog, sdLog).quantile(p)),
  }),
  studentT: (df, mean, scale) => ({
    cdf: (x) => jStat.studentt.cdf((x - mean) / scale, df),
    quantile: (p) => mean + scale * jStat.studentt.inv(p, df),
  }),
  exponential: (rate) => ({ cdf: (x) => Math.max(0, -Math.expm1(-rate * x)), quantile: (p) => -Math.log1p(-p) / rate }),
  gamma: (shape, rate) => ({
    cdf: (x) => (x > 0 ? jStat.lowRegGamma(shape, rate * x) : 0),
    quantile: (p) => jStat.gammapinv(p, shape) / rate,
  }),
  beta: (a, b) => ({
    cdf: (x) => (x <= 0 ? 0 : x >= 1 ? 1 : jStat.ibeta(x, a, b)),
    quantile: (p) => jStat.ibetainv(p, a, b),
  }),
  uniform: (low, high) => ({
    cdf: (x) => Math.min(1, Math.max(0, (x - low) / (high - low))),
    quantile: (p) => low + p * (high - low),
  }),
};

export function priorMedian(
  name: string,
  args: number[],
  { lower, upper }: { lower?: number; upper?: number },
): number {
  const own = CONTINUOUS[name];
  if (!own) throw new InputError(`${name} is for counts, and cannot be a prior.`);
  const bad = ARGUMENTS[name].findIndex(
    (key, k) => !(args[k] > (key === 'high' ? args[0] : POSITIVE.includes(key) ? 0 : -Infinity)),
  );
  if (bad >= 0) throw new InputError(`the ${ARGUMENTS[name][bad]} of ${name} cannot be ${args[bad]}.`);
  const { cdf, quantile } = own(...args);
  const [below, upTo] = [lower === undefined ? 0 : cdf(lower), upper === undefined ? 1 : cdf(upper)];
  if (!(upTo - below > 1e-12)) throw new InputError('the prior has next to nothing between lower and upper.');
  return quantile((below + upTo) / 2);
}
