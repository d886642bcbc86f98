// What `outbreak rt` answers: where R stands in each region's last window.
import { addDays, daysBetween } from '../../core/calendar.js';
import { flagsBetween, kindsOf, standingOf, type Flag } from '../../core/flags.js';
import { counted } from '../../core/wording.js';
import { intervalText, reproductionText } from '../../inference/answer/phrases.js';
import { DAYS_BEFORE } from '../../inference/cori-flags.js';
import type { RtWindow } from '../../inference/cori.js';
import { FEW } from './fit-tables.js';
import { tallyOf, type Overview, type Statement } from './statements.js';

export interface RtRegion {
  region: string;
  windows: RtWindow[];
  flags: Flag[];
}

const VERDICTS = { above: 'R above 1', open: 'R on either side of 1', below: 'R below 1', none: 'no reliable R' };
const MEANINGS = {
  above: 'The whole interval is above 1, so the outbreak was growing.',
  open: 'The interval includes 1, so the outbreak may have been growing or shrinking.',
  below: 'The whole interval is below 1, so the outbreak was shrinking.',
};
const DOUBTS = { prior: 'too few cases', start: 'too near the start' };
/** The table of a few regions has so many windows, from the last one back. */
const LISTED = 14;

/** Those on its days and its sources. Of the flags "prior" and "start", the window's own doubt says more. */
function flagsOn({ flags }: RtRegion, { start, end }: RtWindow): Flag[] {
  return flagsBetween(flags, { from: addDays(start, -DAYS_BEFORE), until: end }).filter(
    ({ kind }) => !(kind in DOUBTS),
  );
}

function doubtsOn(own: RtRegion, window: RtWindow): string {
  const missing = window.mean === null && 'no counts';
  return [window.doubt ? DOUBTS[window.doubt] : missing, ...kindsOf({ flags: flagsOn(own, window) })]
    .filter(Boolean)
    .join(', ');
}

function verdictOn(own: RtRegion, window: RtWindow): keyof typeof VERDICTS {
  const { lower, upper, doubt } = window;
  if (lower === null || upper === null || doubt || standingOf(flagsOn(own, window)) === 'unreliable') return 'none';
  return lower > 1 ? 'above' : upper < 1 ? 'below' : 'open';
}

function estimateText({ mean, lower, upper }: RtWindow): string {
  if (mean === null || lower === null || upper === null) return '–';
  return intervalText({ median: mean, lower, upper }, reproductionText);
}

const spanText = ({ start, end }: RtWindow): string => `the ${counted(daysBetween(start, end) + 1, 'day')} to ${end}`;

function statementOf(own: RtRegion): Statement {
  const { region, windows } = own;
  const last = windows[windows.length - 1];
  const [verdict, doubts] = [verdictOn(own, last), doubtsOn(own, last)];
  if (verdict !== 'none')
    return {
      standing: standingOf(flagsOn(own, last)),
      headline: `${region}: R is ${estimateText(last)} in ${spanText(last)}.`,
      details: [`${MEANINGS[verdict]}${doubts && ` See the warning: ${doubts}.`}`],
    };
  const sound = windows.findLast((window) => verdictOn(own, window) !== 'none');
  return {
    standing: 'unreliable',
    headline: `${region}: there is no reliable R for ${spanText(last)} (${doubts}).`,
    details: [
      sound
        ? `The last reliable R is ${estimateText(sound)}, in ${spanText(sound)}.`
        : 'No earlier window has one either.',
    ],
  };
}

function rowOf(own: RtRegion, window: RtWindow): object {
  return {
    region: own.region,
    'window to': window.end,
    'R (95%)': estimateText(window),
    answer: VERDICTS[verdictOn(own, window)],
    warning: doubtsOn(own, window),
  };
}

export function rtOverview(regions: RtRegion[], failed = 0): Overview {
  const isFew = regions.length <= FEW;
  const listed = isFew ? Math.floor(LISTED / regions.length) : 1;
  const verdicts = regions.map((own) => VERDICTS[verdictOn(own, own.windows[own.windows.length - 1])]);
  return {
    statements: isFew ? regions.map(statementOf) : [tallyOf(verdicts, failed, Object.values(VERDICTS))],
    rows: regions.flatMap((own) =>
      own.windows
        .slice(-listed)
        .reverse()
        .map((window) => rowOf(own, window)),
    ),
  };
}
