// `outbreak fit --model seir`.
import { openCaseFile, withFlagWarnings } from '../analyses/user-files.js';
import { InputError } from '../core/errors.js';
import { flagText } from '../core/flags.js';
import { between, pick, valueOn, type Series } from '../core/series.js';
import { activeFromNew, activeInDailySteps } from '../inference/active.js';
import { coarseStepFlag, fitSeir, type Estimate } from '../inference/fit-seir.js';
import { TRAVEL_PAPER } from '../models/travel-paper.js';
import type { CaseFile } from '../reader/cases.js';
import { LEGENDS } from '../report/commands/legends.js';
import { flagWarnings } from '../inference/answer/flag-warnings.js';
import type { FitFlags } from './fit-flags.js';
import { deliver, forEachRegion, openCases, settingsOf, tell } from './output.js';
import { readOptionsOf } from './read-flags.js';

const ESTIMATED =
  'The file has no active or recovered cases (--recovered), so the active were estimated from the new ones and the infectious period.';

/** The confirmed less those in each of `gone`. */
function remaining({ region, dates, cumulative }: CaseFile['regions'][0], gone: CaseFile[]): Series['values'] {
  const totals = gone.map(({ regions }) => pick(regions, region)).map((own) => ({ ...own, values: own.cumulative }));
  return dates.map((date, day) => {
    const count = totals.reduce((rest, own) => rest - valueOn(own, date), cumulative[day] ?? NaN);
    return Number.isNaN(count) ? null : count;
  });
}

export async function runSeirFit(file: string, flags: FitFlags): Promise<void> {
  if (flags.deaths && !flags.recovered) throw new InputError('--deaths needs --recovered too.');
  const { regions, ...messages } = await openCases('fit', file, flags, ['fits'], true);
  const { latentPeriod, infectiousPeriod } = { ...TRAVEL_PAPER.disease, ...flags };
  const others = [flags.recovered, flags.deaths].flatMap((path) => path ?? []);
  const gone = await Promise.all(
    others.map(async (path) => withFlagWarnings(await openCaseFile(path, readOptionsOf(flags)), 'terminal')),
  );
  if (gone.length === 0 && !regions[0].active) tell(messages, { notes: [ESTIMATED] });
  gone.forEach(({ warnings }, k) => tell(messages, { warnings: warnings.map((text) => `${others[k]}: ${text}`) }));

  const method = flags.likelihood === 'paper' ? 'paper' : 'default';
  const activeOf = method === 'paper' ? activeInDailySteps : activeFromNew;
  const { done, failures } = forEachRegion(regions, (cases) => {
    const started = performance.now();
    const { region, dates, population } = cases;
    if (population === undefined)
      throw new InputError(`${region}: the seir model needs the population. Give it with --population.`);
    const values = gone.length > 0 ? remaining(cases, gone) : (cases.active ?? activeOf(cases, infectiousPeriod));
    const active = between({ region, dates, values, population, flags: cases.flags }, { from: flags.from });
    const threshold = flags.threshold === undefined ? undefined : Math.max(1, flags.threshold) / population;
    const { until, scheme } = flags;
    const settings = { latentPeriod, infectiousPeriod, active, threshold, until, method, scheme } as const;
    const fit = fitSeir(settings);
    const coarse = coarseStepFlag(settings, fit);
    if (coarse) fit.flags.push(coarse);
    return { fit, active, cpuSeconds: (performance.now() - started) / 1000 };
  });
  tell(messages, { warnings: flagWarnings(done.map(({ fit }) => fit)) });
  const estimate = ({ value, standardError, lower, upper, identified }: Estimate): object => ({
    mean: value,
    sd: standardError,
    lower,
    upper,
    rhat: null,
    essBulk: null,
    identified,
  });
  const summaries = done.map(({ fit, cpuSeconds }) => ({
    region: fit.region,
    parameters: {
      R0: estimate(fit.reproductionNumber),
      rho: estimate(fit.exposedRatio),
      eta: estimate(fit.affectedFraction),
    },
    from: fit.start,
    population: fit.population,
    flags: fit.flags,
    cpuSeconds,
  }));
  const table = done.map(({ fit }) => ({
    region: fit.region,
    d0: fit.start,
    R0: fit.reproductionNumber.value,
    R0_se: fit.reproductionNumber.standardError,
    R0_lower: fit.reproductionNumber.lower,
    R0_upper: fit.reproductionNumber.upper,
    rho: fit.exposedRatio.value,
    eta: fit.affectedFraction.value,
    eta_lower: fit.affectedFraction.lower,
    eta_upper: fit.affectedFraction.upper,
    flags: fit.flags.map(flagText).join('; '),
  }));
  const result = {
    version: 2,
    regions: summaries,
    failures,
    ...messages,
    settings: settingsOf(file, {
      ...flags,
      likelihood: method === 'paper' ? method : 'least squares',
      latentPeriod,
      infectiousPeriod,
    }),
  };
  const legend = method === 'paper' ? LEGENDS.seirAsPaper : LEGENDS.seir;
  await deliver(
    flags,
    result,
    table,
    async () => (await import('../report/commands/seir-report.js')).seirFiles(result, done, table, legend),
    legend,
  );
}
