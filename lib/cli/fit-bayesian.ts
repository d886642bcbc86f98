// `outbreak fit` with any model but seir.
import { planAnalysis, type Overall } from '../analyses/analysis.js';
import { formatFit } from '../analyses/saved-fit.js';
import { InputError } from '../core/errors.js';
import { Spool } from '../host/node/spool.js';
import type { Assumed } from '../inference/answer/assumptions.js';
import { regionLines } from '../inference/answer/forecast-lines.js';
import { answerRows } from '../inference/answer/rows.js';
import { THRESHOLD } from '../inference/rt/estimation-window.js';
import { modelSettings } from '../inference/rt/model-specification.js';
import type { Posterior } from '../inference/rt/posterior.js';
import { samplingSettings } from '../inference/rt/sampling.js';
import type { FitReport } from '../report/commands/fit-report.js';
import { DETAILED, FEW, overviewRow, summaryOf } from '../report/commands/fit-tables.js';
import { LEGENDS } from '../report/commands/legends.js';
import type { FitFlags } from './fit-flags.js';
import { openForForecasts } from './forecast-input.js';
import { deliver, reportFailures, settingsOf, tableLines, tell } from './output.js';
import { readTimingFlags, type Settled } from './timing.js';

/** With the defaults written out, but only where typing them would give the same fit. */
function fullSettings(
  flags: Settled<FitFlags> & Pick<Posterior, 'model'>,
  startsEarly: boolean,
  { generationTimeFrom }: Assumed,
): object {
  const { latentPeriod, infectiousPeriod, ...model } = modelSettings(flags);
  return {
    ...flags,
    threshold: flags.threshold ?? (startsEarly && !flags.from ? null : THRESHOLD),
    ...model,
    ...(['paper', 'periods'].includes(generationTimeFrom) && { latentPeriod, infectiousPeriod }),
    ...samplingSettings(flags),
  };
}

/** What stays in memory of a region: its lines in the terminal. */
interface Printed {
  row: object;
  diagnostics: object;
  /** Only for the first few. */
  text?: string;
}

function terminalText(assumed: Assumed, { headline, failures }: Omit<Overall, 'notes'>, all: Printed[]): string {
  const rows = all.map(({ row }) => row);
  const answers = all.length <= FEW ? all.map(({ text }) => text) : [tableLines(rows, 'Medians with 95% intervals.')];
  const diagnostics = tableLines(
    all.map((own) => own.diagnostics),
    assumed.generationTime ? LEGENDS.fit : LEGENDS.growth,
  );
  const hasHeadline = all.length > FEW || failures.length > 0;
  return [assumed.text, ...(hasHeadline ? [headline] : []), ...answers, `Diagnostics:\n${diagnostics}`].join('\n\n');
}

/** What grows with the regions goes into spools. */
export async function runBayesianFit(file: string, given: FitFlags & Pick<Posterior, 'model'>): Promise<void> {
  const { out } = given;
  if (given.recovered ?? given.deaths) throw new InputError('--recovered and --deaths are for --model seir.');
  if (given.scheme) throw new InputError('--scheme is for --model seir.');
  const { messages, ...input } = await openForForecasts('fit', file, given, ['parameters', 'daily']);
  const flags = await readTimingFlags(given, input.regions, messages);
  const plan = planAnalysis(input, flags, 'terminal');
  tell(messages, plan);

  const json = new Spool(out).add('{"version":2,"regions":[');
  const report = out
    ? new (await import('../report/commands/fit-report.js')).FitReport(out, messages.warnings)
    : undefined;
  const printed: Printed[] = [];
  let [assumed, startsEarly] = [undefined as Assumed | undefined, false];
  const overall = await plan.run(
    async (own, onThread) => {
      const { answer, fit, isOutOfDate } = own;
      const [summary, results] = [summaryOf(own), report && (await onThread('resultsOf', own))];
      startsEarly ||= (fit.window.cumulative.find((total) => total !== null) ?? 0) <= THRESHOLD;
      const lines = { row: answerRows([{ ...answer, isOutOfDate }])[0], diagnostics: overviewRow(summary) };
      return { summary, answer, results, lines, whole: printed.length < DETAILED ? own : undefined };
    },
    ({ summary, answer, results, lines, whole }) => {
      assumed ??= answer.assumed;
      json.add((printed.length > 0 ? ',' : '') + JSON.stringify(summary));
      printed.push({ ...lines, text: whole && regionLines(whole, 'terminal').join('\n  ') });
      if (results) report?.add({ ...results, summary, answer }, whole && formatFit(whole.fit));
    },
  );
  const { headline, failures } = overall;
  reportFailures(failures, printed.length);
  tell(messages, overall);

  const { disease, onsetToReport } = plan.settings;
  const settled = fullSettings({ ...flags, disease, onsetToReport }, startsEarly, assumed as Assumed);
  const context = { headline, assumed: assumed as Assumed, failures, ...messages, settings: settingsOf(file, settled) };
  json.add(`],${JSON.stringify(context).slice(1)}\n`);
  await deliver(flags, json, terminalText(context.assumed, overall, printed), () =>
    (report as FitReport).finish(
      context,
      printed.map(({ diagnostics }) => diagnostics),
    ),
  );
}
