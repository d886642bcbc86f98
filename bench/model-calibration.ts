// Simulation-based calibration (Talts and others 2018). If a sampler is right, a parameter that was drawn from the prior has a
// uniform rank among its draws from the posterior of data that it made.
import { randomGamma, randomPoisson } from 'd3-random';
import jStat from 'jstat';
import type { Model } from '../lib/index.js';
import { library } from './library.js';
import type { Finding } from './measure.js';

const [DATASETS, BINS, RANKS] = [200, 10, 99];
const MODEL: Model = {
  parameters: {
    R0: { prior: 'lognormal(0.8, 0.3)' },
    days: { prior: 'gamma(16, 4)' },
    reported: { prior: 'uniform(0.1, 0.6)' },
    dispersion: { prior: 'exponential(10)' },
  },
  compartments: { S: 19_990, I: 10 },
  flows: { infection: 'S -> I at R0 / days * I / 20000', recovery: 'I -> at 1 / days' },
  observe: { cases: 'negativeBinomial(reported * infection + 0.1, 1 / dispersion)' },
};

export async function calibration(): Promise<Finding[]> {
  const { uniform, normal } = library.randomStream('calibration');
  const [gamma, poisson] = [randomGamma.source(uniform), randomPoisson.source(uniform)];
  const counts: Record<string, number[]> = {};
  for (let seed = 0; seed < DATASETS; seed++) {
    const truth = {
      R0: Math.exp(0.8 + 0.3 * normal()),
      days: gamma(16, 1 / 4)(),
      reported: 0.1 + 0.5 * uniform(),
      dispersion: gamma(1, 0.1)(),
    };
    const [{ infection }] = (await library.simulateModel(MODEL, { days: 60, set: truth })).runs;
    const rows = Array.from({ length: 20 }, (_, k) => {
      const mean = truth.reported * infection.subarray(3 * k + 1, 3 * k + 4).reduce((a, b) => a + b) + 0.1;
      return { t: 3 * k + 3, cases: poisson(gamma(1 / truth.dispersion, mean * truth.dispersion)())() };
    });
    const { draws } = await library.fitModel(MODEL, rows, { seed });
    for (const [name, value] of Object.entries(truth)) {
      const thinned = Array.from(
        { length: RANKS },
        (_, k) => draws[name][Math.floor((k * draws[name].length) / RANKS)],
      );
      (counts[name] ??= new Array<number>(BINS).fill(0))[
        Math.floor((thinned.filter((own) => own < value).length * BINS) / (RANKS + 1))
      ]++;
    }
  }
  return Object.entries(counts).map(([name, own]) => {
    const square = own.reduce((sum, count) => sum + (count - DATASETS / BINS) ** 2 / (DATASETS / BINS), 0);
    return {
      what: `calibration of ${name} over ${DATASETS} datasets: p-value of uniform ranks`,
      value: 1 - jStat.lowRegGamma((BINS - 1) / 2, square / 2),
      atLeast: 0.0025,
    };
  });
}
