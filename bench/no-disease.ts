// Whether the verdict with no disease is that with the right one, on real counts of three diseases.
import { mean } from 'simple-statistics';
import type { Cases, FitOptions, Trend } from '../lib/index.js';
import { library } from './library.js';
import type { Finding } from './measure.js';

const { addDays, between, exampleFile, readCases } = library;
const SHORT = { chains: 2, warmup: 60, draws: 150, retries: 0, cache: false };
const COUNTRIES = ['Austria', 'Germany', 'Poland', 'Portugal', 'Japan', 'Kenya', 'Chile', 'Canada', 'Italy'];
const VERDICTS = ['shrinking', 'probably shrinking', 'steady or unclear', 'probably growing', 'growing'];

/** Each region up to `count` dates that lie `apart`. Each region's dates are `shift` days later than the one's before. */
function stretches(regions: Cases[], first: string, days: number, [count, apart, shift]: number[]): Cases[] {
  return regions.flatMap((cases, k) =>
    Array.from({ length: count }, (_, j) => {
      const until = addDays(first, j * apart + (k % 20) * shift);
      return { ...between(cases, { from: addDays(until, 1 - days), until }), revisions: undefined };
    }),
  );
}

async function trendsOf(cases: Cases[], options: Partial<FitOptions>): Promise<Trend[]> {
  return (await library.fitReproduction({ cases, ...SHORT, ...options })).fits.map(library.trendOf);
}

async function agreement(disease: string, cases: Cases[]): Promise<Finding[]> {
  const named = await trendsOf(cases, { disease });
  const rivals = { 'no disease': { disease: 'none' }, 'another seed': { disease, seed: 2 } };
  const findings: Finding[] = [{ what: `${disease}, series`, value: named.length }];
  const rank = ({ verdict }: Trend): number => VERDICTS.indexOf(verdict) - 2;
  for (const [name, options] of Object.entries(rivals)) {
    const others = await trendsOf(cases, options);
    const percent = (holds: (one: number, other: number) => boolean): number =>
      100 * mean(named.map((own, k) => Number(holds(rank(own), rank(others[k])))));
    const gaps = named.map((own, k) => Math.abs(own.probabilityOfGrowth - others[k].probabilityOfGrowth));
    findings.push(
      { what: `${name}: % with the same verdict`, value: percent((a, b) => a === b) },
      { what: `${name}: % within one step`, value: percent((a, b) => Math.abs(a - b) < 2) },
      { what: `${name}: % opposite`, value: percent((a, b) => a * b < 0), atMost: 0 },
      { what: `${name}: mean gap in the probability of growth`, value: mean(gaps) },
    );
  }
  return findings;
}

export default async function noDisease(): Promise<Finding[]> {
  const covid = await readCases(await exampleFile('jhu-2021-05-30-confirmed.csv'), { regions: COUNTRIES });
  const influenza = await readCases(await exampleFile('flusight-2024-25.csv'), { asOf: '2025-05-20' });
  const ebola = await readCases(await exampleFile('ebola-sierra-leone-2014.csv'), { regionColumn: 'District' });
  const districts = ebola.regions.filter(({ cumulative }) => Number(cumulative.at(-1)) > 500);
  return [
    ...(await agreement('covid-19', stretches(covid.regions, '2020-05-20', 70, [7, 52, 5]))),
    ...(await agreement('influenza', stretches(influenza.regions, '2024-12-07', 182, [1, 0, 7]))),
    ...(await agreement('ebola', stretches(districts, '2014-10-01', 84, [4, 35, 4]))),
  ];
}
