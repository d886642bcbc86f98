// Published generation times and incubation periods. Where a paper measured the serial interval, from onset to onset, it
// stands in for the generation time, whose mean it shares.
import type { Moments } from '../models/day-distribution.js';

export interface KnownDisease {
  name: string;
  generationTime: Moments;
  /** The standard errors of those two, from the width of the paper's 95% intervals. Zero where it gives none. */
  generationTimeError: Moments;
  incubationPeriod: Moments;
  /** Likewise. Where the paper gives intervals for a log-normal distribution's parameters, they follow from those. */
  incubationPeriodError: Moments;
  sources: { generationTime: string; incubationPeriod: string };
}

const LESSLER = 'Lessler and others (2009), doi:10.1016/S1473-3099(09)70069-6';
const VINK = 'Vink and others (2014), doi:10.1093/aje/kwu209';
const MADEWELL = 'Madewell and others (2022), doi:10.1101/2022.10.26.22281516, on clade II in the United States';
const WHO = 'WHO Ebola Response Team (2015), doi:10.1056/NEJMc1414992';

/**
 * What `disease` sets, in days, with the source of each value.
 * @example DISEASES.influenza.generationTime.mean // 3.6
 */
export const DISEASES: Record<'covid-19' | 'influenza' | 'rsv' | 'measles' | 'mpox' | 'ebola', KnownDisease> = {
  'covid-19': {
    name: 'COVID-19',
    generationTime: { mean: 4.7, sd: 2.9 },
    generationTimeError: { mean: 0.59, sd: 0.77 },
    incubationPeriod: { mean: 5.8, sd: 3.1 },
    // A mean of 5.0 to 6.7, and an sd of the logarithm of 0.46 to 0.55.
    incubationPeriodError: { mean: 0.43, sd: 0.28 },
    sources: {
      generationTime: 'Nishiura and others (2020), doi:10.1016/j.ijid.2020.02.060',
      incubationPeriod: 'McAloon and others (2020), doi:10.1136/bmjopen-2020-039652',
    },
  },
  influenza: {
    name: 'influenza',
    generationTime: { mean: 3.6, sd: 1.6 },
    generationTimeError: { mean: 0.36, sd: 0 },
    incubationPeriod: { mean: 1.5, sd: 0.7 },
    // A median of 1.3 to 1.5, and a dispersion of 1.43 to 1.60.
    incubationPeriodError: { mean: 0.06, sd: 0.07 },
    sources: {
      generationTime: 'Cowling and others (2009), doi:10.1097/EDE.0b013e31819d1092',
      incubationPeriod: `${LESSLER}, for influenza A`,
    },
  },
  rsv: {
    name: 'RSV',
    generationTime: { mean: 7.5, sd: 2.1 },
    generationTimeError: { mean: 0.28, sd: 0 },
    incubationPeriod: { mean: 4.5, sd: 1 },
    // A median of 3.9 to 4.9, and a dispersion of 1.13 to 1.35.
    incubationPeriodError: { mean: 0.26, sd: 0.23 },
    sources: { generationTime: VINK, incubationPeriod: LESSLER },
  },
  measles: {
    name: 'measles',
    generationTime: { mean: 11.7, sd: 2.2 },
    generationTimeError: { mean: 0, sd: 0 },
    incubationPeriod: { mean: 12.8, sd: 2.7 },
    // A median of 11.8 to 13.3, and a dispersion of 1.18 to 1.28.
    incubationPeriodError: { mean: 0.4, sd: 0.3 },
    sources: { generationTime: `${VINK}. The sd is the mean of its six studies'`, incubationPeriod: LESSLER },
  },
  mpox: {
    name: 'mpox',
    generationTime: { mean: 8.5, sd: 5 },
    generationTimeError: { mean: 0.66, sd: 0.61 },
    incubationPeriod: { mean: 5.6, sd: 4.4 },
    // A mean of 4.3 to 7.8, and an sd of 2.8 to 8.7.
    incubationPeriodError: { mean: 0.89, sd: 1.5 },
    sources: { generationTime: MADEWELL, incubationPeriod: MADEWELL },
  },
  ebola: {
    name: 'Ebola',
    generationTime: { mean: 14.2, sd: 9.6 },
    generationTimeError: { mean: 0.56, sd: 0.54 },
    incubationPeriod: { mean: 10.3, sd: 8.2 },
    // A mean of 9.9 to 10.7, and an sd of 7.8 to 8.6.
    incubationPeriodError: { mean: 0.2, sd: 0.2 },
    sources: { generationTime: WHO, incubationPeriod: WHO },
  },
};
export type DiseaseName = keyof typeof DISEASES;

const OTHER_NAMES: Record<string, DiseaseName> = {
  covid: 'covid-19',
  covid19: 'covid-19',
  'sars-cov-2': 'covid-19',
  flu: 'influenza',
  monkeypox: 'mpox',
};

/** The name in any letter case, or a usual other one. */
export function diseaseNamed(text: string): DiseaseName | undefined {
  const name = text.trim().toLowerCase();
  if (Object.hasOwn(OTHER_NAMES, name)) return OTHER_NAMES[name];
  return Object.hasOwn(DISEASES, name) ? (name as DiseaseName) : undefined;
}
