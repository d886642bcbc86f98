// The list of diseases and the sliders of the view "Your file". The sliders always show what the answer rests on.
import type { AnalysisOptions } from '../../../analyses/fit-options.js';
import { DISEASES, type DiseaseName } from '../../../inference/diseases.js';
import { NO_DISEASE, PAPER_PERIODS } from '../../../inference/rt/timing.js';
import { momentsOf, seirGenerationTime, type Moments } from '../../../models/day-distribution.js';
import type { Control } from '../controls.js';

export type Choices = { disease: string; mean: number; sd: number; report: number; reportSd: number };

const [FILE, NONE, PAPER, OTHER] = [
  'as the file names it',
  'not known',
  'COVID-19, as in the 2020 paper',
  'another, by the serial interval',
];
const BY_NAME = new Map(Object.entries(DISEASES).map(([key, known]) => [known.name, { key, ...known }]));
/** What the sliders hold while the list decides the serial interval by itself. */
const UNSET = DISEASES['covid-19'].generationTime;

export const DISEASE_CONTROLS: Record<keyof Choices, Control> = {
  disease: { kind: 'select', label: 'Disease', value: FILE, options: [FILE, NONE, ...BY_NAME.keys(), PAPER, OTHER] },
  mean: { kind: 'slider', label: 'Serial interval, mean (days)', value: UNSET.mean, min: 1.5, max: 20, step: 0.1 },
  sd: { kind: 'slider', label: 'Its standard deviation (days)', value: UNSET.sd, min: 0.5, max: 12, step: 0.1 },
  report: { kind: 'slider', label: 'Onset to report, mean (days)', value: 0, min: 0, max: 20, step: 0.5 },
  reportSd: { kind: 'slider', label: 'Onset to report, sd (days)', value: 2, min: 0.5, max: 12, step: 0.5 },
};

const isSame = (one: Moments, other: Moments): boolean => one.mean === other.mean && one.sd === other.sd;

/** `inFile` is the disease that the file names. With no disease there is no interval. */
export function serialIntervalOf({ disease, mean, sd }: Choices, inFile?: DiseaseName): Moments | undefined {
  if (disease === FILE) return inFile && DISEASES[inFile].generationTime;
  if (disease !== PAPER) return disease === NONE ? undefined : { mean, sd };
  const paper = momentsOf(seirGenerationTime(PAPER_PERIODS));
  return { mean: Number(paper.mean.toFixed(1)), sd: Number(paper.sd.toFixed(1)) };
}

/** What else must change, if anything, so that the list and the sliders agree. */
export function followUp(choices: Choices, changed: string[], inFile?: DiseaseName): Partial<Choices> | undefined {
  const { disease } = choices;
  const moved = (['mean', 'sd'] as const).filter((key) => changed.includes(key));
  const known = BY_NAME.get(disease)?.generationTime;
  if (known || disease === OTHER) return changed.includes('disease') && moved.length === 0 ? known : undefined;
  if (!changed.includes('disease') && moved.length > 0) {
    const name = disease === FILE && inFile ? DISEASES[inFile].name : OTHER;
    const others = serialIntervalOf(choices, inFile) ?? UNSET;
    return { disease: name, ...others, ...Object.fromEntries(moved.map((key) => [key, choices[key]])) };
  }
  if (isSame(choices, UNSET)) return undefined;
  // A link may give an interval and no disease.
  return disease === FILE && moved.length > 0 ? { ...choices, disease: OTHER } : { disease, ...UNSET };
}

/** The options that the command would be given, and what is left out of them. */
export function timingOf(choices: Choices, inFile?: DiseaseName): { timing: AnalysisOptions; warnings: string[] } {
  const { disease, mean, sd, report, reportSd } = choices;
  const onsetToReport = report > 0 ? { mean: report, sd: reportSd } : undefined;
  const known = BY_NAME.get(disease);
  if (disease === FILE && inFile) return { timing: { onsetToReport }, warnings: [] };
  if (known) {
    const generationTime = isSame(choices, known.generationTime) ? undefined : { mean, sd };
    return { timing: { disease: known.key, generationTime, onsetToReport }, warnings: [] };
  }
  const unused = 'The time from onset to report was not added, as it needs the incubation period of a named disease.';
  const given = { [FILE]: {}, [NONE]: { disease: NO_DISEASE }, [PAPER]: PAPER_PERIODS }[disease];
  return {
    timing: given ?? { disease: NO_DISEASE, generationTime: { mean, sd } },
    warnings: onsetToReport ? [unused] : [],
  };
}
