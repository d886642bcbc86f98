// `outbreak fit` with any model but seir.
import { fitEach } from '../analyses/fit-reproduction.js';
import { forecastsOfFits } from '../analyses/forecast-of-fit.js';
import { formatFit } from '../analyses/saved-fit.js';
import { InputError } from '../core/errors.js';
import { Spool } from '../host/node/spool.js';
import type { Answer } from '../inference/answer/answer.js';
import type { Assumed } from '../inference/answer/assumptions.js';
import { flagWarnings } from '../inference/answer/flag-warnings.js';
import { answerRows, tally, verdictOf } from '../inference/answer/rows.js';
import { THRESHOLD } from '../inference/reproduction/estimation-window.js';
import { modelSettings } from '../inference/reproduction/model-specification.js';
import type { Posterior } from '../inference/reproduction/posterior.js';
import { samplingSettings } from '../inference/reproduction/sampling.js';
import type { FitReport } from '../report/commands/fit-report.js';
import { FEW, overviewRow, summaryOf } from '../report/commands/fit-tables.js';
import { LEGENDS } from '../report/commands/legends.js';
import type { FitFlags } from './fit-flags.js';
import { openForForecasts } from './forecast-input.js';
import { modelOptionsOf } from './model-flags.js';
import { deliver, reportFailures, settingsOf, tableLines, tell } from './output.js';
import { settleTiming, type Settled } from './timing.js';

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
interface Printed extends Pick<Posterior, 'region' | 'flags'> {
  verdict: string;
  row: object;
  diagnostics: object;
}

/** `first` are the answers of the first few regions. */
function terminalText(first: Answer[], all: Printed[]): string {
  const answers =
    all.length <= FEW
      ? first.map(({ region, headline, details }) => [`${region}: ${headline}`, ...details].join('\n  '))
      : [
          tally(all.map(({ verdict }) => verdict)),
          tableLines(
            all.map(({ row }) => row),
            'Medians with 95% intervals.',
          ),
        ];
  const diagnostics = tableLines(
    all.map((own) => own.diagnostics),
    first[0].assumed.generationTime ? LEGENDS.fit : LEGENDS.growth,
  );
  return [first[0].assumed.text, ...answers, `Diagnostics:\n${diagnostics}`].join('\n\n');
}

/** What grows with the regions goes into spools. */
export async function runBayesianFit(file: string, given: FitFlags & Pick<Posterior, 'model'>): Promise<void> {
  const { out, daysAhead } = given;
  if (given.recovered ?? given.deaths) throw new InputError('--recovered and --deaths are for --model seir.');
  if (given.scheme) throw new InputError('--scheme is for --model seir.');
  const { regions, messages, allRegions } = await openForForecasts('fit', file, given, ['parameters', 'daily']);
  const flags = await settleTiming(given, regions, messages);
  const options = { ...modelOptionsOf(flags), model: flags.model };

  const json = new Spool(out).add('{"version":2,"regions":[');
  const report = out
    ? new (await import('../report/commands/fit-report.js')).FitReport(out, messages.warnings)
    : undefined;
  const forecastOf = report && forecastsOfFits(await allRegions(), daysAhead, options);
  const first: Answer[] = [];
  const printed: Printed[] = [];
  let startsEarly = false;
  const failures = await fitEach(
    regions.map((cases) => ({ cases })),
    options,
    {
      async digest(fit, { cases }, onThread) {
        const { weekly, daily } = (await forecastOf?.(cases, fit)) ?? {};
        const results = report && { ...(await onThread('resultsOf', 'terminal', fit, daysAhead, daily)), weekly };
        const answer = results?.answer ?? (await onThread('answerAt', 'terminal', fit));
        startsEarly ||= (fit.window.cumulative.find((total) => total !== null) ?? 0) <= THRESHOLD;
        return { summary: summaryOf(fit, answer), answer, results, fit: report?.wantsPosterior ? fit : undefined };
      },
      keep({ summary, answer, results, fit }) {
        json.add((printed.length > 0 ? ',' : '') + JSON.stringify(summary));
        printed.push({
          region: summary.region,
          flags: summary.flags,
          verdict: verdictOf(answer),
          row: answerRows([answer])[0],
          diagnostics: overviewRow(summary),
        });
        if (first.length < FEW) first.push(answer);
        if (results) report?.add(summary, results, fit && formatFit(fit));
      },
    },
  );
  reportFailures(failures, printed.length);
  tell(messages, { warnings: flagWarnings(printed, 'terminal', Infinity) });

  const settings = settingsOf(file, fullSettings(flags, startsEarly, first[0].assumed));
  const context = { assumed: first[0].assumed, failures, ...messages, settings };
  json.add(`],${JSON.stringify(context).slice(1)}\n`);
  await deliver(flags, json, terminalText(first, printed), () =>
    (report as FitReport).finish(
      context,
      tally(printed.map(({ verdict }) => verdict)),
      printed.map(({ diagnostics }) => diagnostics),
    ),
  );
}
