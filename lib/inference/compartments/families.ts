// The middle of each distribution that a model can name, and a random value from it.
import { randomBeta, randomBinomial, randomGamma, randomPoisson } from 'd3-random';
import type { Random } from '../../numerics/random.js';

type OfArguments = (a: number, b: number, c: number) => number;

export const MIDDLES: Record<string, OfArguments> = {
  normal: (mean) => mean,
  lognormal: (meanLog) => Math.exp(meanLog),
  studentT: (_, mean) => mean,
  exponential: (rate) => 1 / rate,
  gamma: (shape, rate) => shape / rate,
  beta: (a, b) => a / (a + b),
  uniform: (low, high) => (low + high) / 2,
  poisson: (mean) => mean,
  negativeBinomial: (mean) => mean,
  binomial: (n, p) => n * p,
};

export function drawersWith({ uniform, normal }: Random): Record<string, OfArguments> {
  const [gamma, poisson] = [randomGamma.source(uniform), randomPoisson.source(uniform)];
  const [beta, binomial] = [randomBeta.source(uniform), randomBinomial.source(uniform)];
  return {
    normal: (mean, sd) => mean + sd * normal(),
    lognormal: (meanLog, sdLog) => Math.exp(meanLog + sdLog * normal()),
    studentT: (df, mean, scale) => mean + (scale * normal()) / Math.sqrt(gamma(df / 2, 2 / df)()),
    exponential: (rate) => -Math.log(1 - uniform()) / rate,
    gamma: (shape, rate) => gamma(shape, 1 / rate)(),
    beta: (a, b) => beta(a, b)(),
    uniform: (low, high) => low + (high - low) * uniform(),
    poisson: (mean) => poisson(mean)(),
    negativeBinomial: (mean, size) => poisson(gamma(size, mean / size)())(),
    binomial: (n, p) => binomial(Math.round(n), p)(),
  };
}
