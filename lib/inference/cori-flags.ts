// Where the estimator of Cori and others cannot be trusted.
import { addDays } from '../core/calendar.js';
import { flagsBetween, type Flag } from '../core/flags.js';
import type { Cases } from '../core/series.js';
import { counted } from '../core/wording.js';
import { completenessOf } from './completeness.js';
import { withoutDips } from './rt/estimation-window.js';
import { flagOfFault } from './rt/faults.js';
import { reportedCounts, soundCounts } from './rt/screening.js';

export type Doubt = 'prior' | 'start';

/** Below this infectious pressure in a window, the prior adds more than 0.2 to the mean. */
const LEAST_PRESSURE = 5;
/** By more than this share, R is too high or too low to pass in silence. */
const NOTABLE = 0.1;

/** The counts of so many days before a window still bear on its R. */
export const DAYS_BEFORE = 28;

/** Given a window's infectious pressure, and what the days before the series would have added to it. */
export function doubtOf(pressure: number, unseen: number): Doubt | undefined {
  if (pressure < LEAST_PRESSURE) return 'prior';
  return unseen > NOTABLE * pressure ? 'start' : undefined;
}

export function rtFlags(
  cases: Cases,
  windows: { start: string; end: string; mean: number | null; doubt?: Doubt }[],
): Flag[] {
  const { dates } = cases;
  const flags = flagsBetween(cases.flags, { from: addDays(windows[0].start, -DAYS_BEFORE) });
  const [prior, early] = (['prior', 'start'] as const).map((kind) => windows.filter(({ doubt }) => doubt === kind));
  const [lastPrior, lastEarly] = [prior.at(-1), early.at(-1)];
  if (lastPrior) {
    const which = lastPrior === windows.at(-1) ? 'the last among them' : `up to that ending on ${lastPrior.end}`;
    flags.push({
      kind: 'prior',
      severity: 'unreliable',
      dates: [{ from: prior[0].start, until: lastPrior.end }],
      finding: `in ${counted(prior.length, 'window')}, ${which}, so few were infectious that R rests on its prior of 5`,
    });
  }
  if (lastEarly?.mean === null && lastEarly === windows.at(-1)) {
    const finding = `even the last window rests on cases from before ${dates[0]}, so there is no estimate`;
    flags.push({ kind: 'start', severity: 'unreliable', finding });
  } else if (lastEarly?.mean) {
    flags.push({
      kind: 'start',
      severity: 'qualified',
      dates: [{ from: early[0].start, until: lastEarly.end }],
      finding: `R is too high in the windows up to that ending on ${lastEarly.end}, if there were cases before ${dates[0]}`,
      remedy: { option: 'from', value: addDays(lastEarly.start, 1), effect: 'leaves them out' },
    });
  }

  const completeness = completenessOf(cases);
  const { values: newCases, spans } = withoutDips(cases);
  const reported = reportedCounts({ dates, newCases, spans, backlog: Number(cases.opensWithTotal) }, completeness);
  const short = reported.find((count) => (count.completeness?.share ?? 1) < 1 - NOTABLE);
  if (short) {
    flags.push({
      kind: 'incomplete end',
      severity: 'unreliable',
      dates: [{ from: dates[short.from], until: dates[dates.length - 1] }],
      finding: `from ${dates[short.from]} on the counts are still coming in, so R is too low there. The default fit allows for that`,
    });
  }
  const shown = reported.filter(({ to }) => dates[to] >= addDays(windows[0].start, -DAYS_BEFORE));
  const { faults } = soundCounts(shown, dates);
  return [
    ...flags,
    ...faults.map((fault) => flagOfFault(fault, dates, `${fault.found}, which R takes for a change in spread`)),
  ];
}
