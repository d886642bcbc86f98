// The analysis of a file, for a program or a notebook.
import { InputError } from '../core/errors.js';
import { joinMessages } from '../core/messages.js';
import { checkOptions } from '../core/options.js';
import { pick, type Cases } from '../core/series.js';
import { regionLines } from '../inference/answer/forecast-lines.js';
import { readAt } from '../reader/advice.js';
import { READ_OPTIONS, type ReadOptions } from '../reader/options.js';
import { planAnalysis, type Overall } from './analysis.js';
import type { RegionAnalysis } from './region-analysis.js';
import { caseInputIn, type CaseInput } from './case-input.js';
import { ANALYSIS_OPTIONS, FIT_OPTIONS, type AnalysisOptions } from './fit-options.js';
import { openFile, type ChosenFile } from './user-files.js';

export interface Analysis extends Overall {
  regions: RegionAnalysis[];
  /** The warnings, what was assumed, each region's answer and forecast, and the failures, as lines of text. */
  text: string;
}

type Source = string | ChosenFile | { regions: Cases[] };

async function inputOf(source: Source, options: ReadOptions): Promise<CaseInput> {
  if (typeof source !== 'object' || !source || !('regions' in source))
    return readAt('library', caseInputIn(...(await openFile(source)), options));
  const { regions: names, ...hints } = options;
  for (const [name] of Object.entries(hints).filter(([, value]) => value !== undefined))
    throw new InputError(`${name} says how to read a file, but these regions are already read. Give it to readCases.`);
  const learnFrom = checkOptions({ regions: FIT_OPTIONS.cases }, source).regions;
  const regions = names?.length ? names.map((name) => pick(learnFrom, name)) : learnFrom;
  return { regions, learnFrom, notes: [], warnings: [] };
}

function textOf(regions: RegionAnalysis[], { headline, failures, warnings }: Overall): string {
  const answers = regions.map((own) => regionLines(own, 'library').join('\n'));
  return [
    warnings.map((text) => `Warning: ${text}`).join('\n'),
    ...new Set(regions.map(({ answer }) => answer.assumed.text)),
    regions.length + failures.length > 1 && headline,
    ...answers,
    failures.map(({ error }) => `Not fitted: ${error}`).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/**
 * What `outbreak fit` and the lab say of a file: each region's answer, flags and forecast, with its fit. Give a path, a `File`,
 * or `{ regions }` that you have read and perhaps changed. It takes the options of `readCases` and of `fitReproduction`. The
 * forecast learns from all regions, whichever the option `regions` chooses.
 * @example
 * const { regions, text } = await analyseCases('cases.csv', { regions: ['Austria'], disease: 'covid-19' });
 * console.log(text, regions.map(({ forecast }) => forecast?.weeks));
 */
export async function analyseCases(source: Source, given: AnalysisOptions & ReadOptions = {}): Promise<Analysis> {
  const options = checkOptions({ ...READ_OPTIONS, ...ANALYSIS_OPTIONS }, given);
  const reading = Object.fromEntries(Object.entries(options).filter(([name]) => name in READ_OPTIONS));
  const input = await inputOf(source, reading);
  const plan = planAnalysis(input, options, 'library');
  const regions: RegionAnalysis[] = [];
  const found = await plan.run(
    (own) => own,
    (own) => regions.push(own),
  );
  const overall = { ...found, ...joinMessages(input, plan, found) };
  return { regions, ...overall, text: textOf(regions, overall) };
}
