// The one way from a file and settings to each region's answer, flags and forecast. The command, the lab and the first
// template all show what it gives.
import type { Door } from '../core/doors.js';
import { InputError } from '../core/errors.js';
import type { Flag } from '../core/flags.js';
import { joinMessages, type Messages } from '../core/messages.js';
import { checkPart } from '../core/options.js';
import type { Cases } from '../core/series.js';
import type { OnThread } from '../host/threads.js';
import { flagWarnings } from '../inference/answer/flag-warnings.js';
import { tally, verdictOf } from '../inference/answer/rows.js';
import { weekMessages } from '../inference/forecasting/week-messages.js';
import { latestDaysFrom, MAX_DAYS } from '../inference/rt/estimation-window.js';
import type { CaseInput } from './case-input.js';
import type { Failure } from './failures.js';
import { timingForFile } from './file-timing.js';
import { ANALYSIS_OPTIONS, type AnalysisOptions, type AnalysisSettings } from './fit-options.js';
import { fitEach, type FitJob } from './fit-reproduction.js';
import type { FIT_TASKS } from './fit-tasks.js';
import type { RegionAnalysis } from './region-analysis.js';
import { regionForecaster } from './region-forecast.js';

/** What holds for the file as a whole. */
export interface Overall extends Messages {
  /** How many regions have each verdict, and how many have none. */
  headline: string;
  /** The regions that could not be fitted. */
  failures: Failure[];
}

/** An analysis before its fits. Its messages are those that the settings give rise to. */
export interface Plan extends Messages {
  settings: AnalysisSettings;
  /** Holds no region for longer than it takes to `digest` it. `keep` gets those in the file's order. */
  run<T>(
    digest: (own: RegionAnalysis, onThread: OnThread<typeof FIT_TASKS>) => T | Promise<T>,
    keep: (digested: T) => void,
  ): Promise<Omit<Overall, 'notes'>>;
}

/** A series that is too long for one fit is fitted on its latest days. */
function jobsFor(regions: Cases[], settings: AnalysisSettings): { jobs: FitJob[]; notes: string[] } {
  const jobs = regions.map((cases) => ({ cases, from: settings.from ?? latestDaysFrom(cases, settings) }));
  const starts = [...new Set(settings.from ? [] : jobs.flatMap(({ from }) => from ?? []))].sort();
  const when = starts.length > 1 ? `from ${starts[0]} to ${starts.at(-1)}` : `on ${starts[0]}`;
  const note = `A fit takes up to ${MAX_DAYS} days, so that of a longer series starts ${when}.`;
  return { jobs, notes: starts.length > 0 ? [note] : [] };
}

export function planAnalysis(
  { regions, learnFrom, asOf }: Pick<CaseInput, 'regions' | 'learnFrom' | 'asOf'>,
  given: AnalysisOptions,
  door: Door,
): Plan {
  if (regions.length === 0) throw new InputError('There is no region to analyse.');
  const { options: settings, ...timing } = timingForFile(checkPart(ANALYSIS_OPTIONS, given), regions, door);
  const forecaster = regionForecaster({ cases: regions, learnFrom }, settings);
  const { jobs, notes } = jobsFor(regions, settings);

  const run: Plan['run'] = async (digest, keep) => {
    const briefs: { region: string; flags: Flag[]; verdict: string }[] = [];
    const failures = await fitEach(jobs, settings, {
      async digest(fit, { cases }, onThread) {
        const [answer, { late, ...forecast }] = await Promise.all([
          onThread('answerAt', door, fit),
          forecaster.forecast(cases, fit),
        ]);
        const own = { region: fit.region, answer, flags: [...fit.flags, ...late], ...forecast, fit };
        const brief = { region: own.region, flags: own.flags, verdict: verdictOf({ ...answer, ...forecast }) };
        return { brief, digested: await digest(own, onThread) };
      },
      keep: ({ brief, digested }) => (briefs.push(brief), keep(digested)),
    });
    const verdicts = briefs.map(({ verdict }) => verdict);
    return { headline: tally(verdicts, failures.length), failures, warnings: flagWarnings(briefs, door, Infinity) };
  };
  return { settings, ...joinMessages(timing, { notes }, weekMessages(regions, forecaster.weeks, asOf, door)), run };
}
