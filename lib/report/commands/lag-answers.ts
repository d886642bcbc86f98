// What `outbreak lag` answers: whether each region follows the other series, and how much later.
import { kindsOf, standingOf } from '../../core/flags.js';
import { counted } from '../../core/wording.js';
import { intervalText } from '../../inference/answer/phrases.js';
import type { Comparison, Delay } from '../../inference/lag.js';
import type { StrongestLag } from '../../inference/lag-search.js';
import { FEW } from './fit-tables.js';
import { tallyOf, type Overview, type Statement } from './statements.js';

const VERDICTS = {
  follows: 'a lag behind the series',
  leads: 'a lead on the series',
  together: 'a match but no clear order',
  chance: 'a match that chance could explain',
  none: 'no reliable lag',
};

const CHANCE = 'chance could explain it';

function verdictOf({ strongest, flags }: Comparison): keyof typeof VERDICTS {
  if (!strongest) return 'none';
  if (kindsOf({ flags }).includes(CHANCE)) return 'chance';
  if (standingOf(flags) === 'unreliable') return 'none';
  return strongest.lower > 0 ? 'follows' : strongest.upper < 0 ? 'leads' : 'together';
}

const lagText = ({ lag, lower, upper }: StrongestLag): string => intervalText({ median: lag, lower, upper }, String);
const delayText = ({ mean, lower, upper }: Delay): string =>
  intervalText({ median: mean, lower, upper }, (days) => days.toFixed(1));

function headlineOf(own: Comparison, what: string): string {
  const verdict = verdictOf(own);
  if (!own.strongest || verdict === 'none') return 'no lag can be relied on';
  const { lag, lower, upper } = own.strongest;
  if (verdict === 'chance') return `chance could explain the match between ${what} and the series`;
  if (verdict === 'together') return `${what} moves with the series, but it is not clear which comes first`;
  return verdict === 'follows'
    ? `${what} follows the series by ${counted(lag, 'day')} (${lower} to ${upper})`
    : `${what} comes ${counted(-lag, 'day')} (${-upper} to ${-lower}) before the series`;
}

function statementOf(own: Comparison): Statement {
  const { region, reproduction, strongest, pValue, delay, flags } = own;
  const what = reproduction ? 'R(t)' : 'the growth rate';
  const unsaid = kindsOf(own).filter((kind) => kind !== CHANCE);
  const match =
    strongest &&
    `The weekly changes match best at a lag of ${strongest.lag} days (${strongest.lower} to ${strongest.upper}), with p = ${pValue.toFixed(pValue < 0.1 ? 3 : 2)}. ` +
      `There ${what} ${strongest.ofChanges < 0 ? 'falls' : 'rises'} as the series rises.`;
  return {
    standing: standingOf(flags),
    headline: `${region}: ${headlineOf(own, what)}.`,
    details: [
      match,
      delay && `From the step in the series to that in R(t), the delay in days is ${delayText(delay)}.`,
      unsaid.length > 0 && `See the warning: ${unsaid.join(', ')}.`,
    ].filter((line) => typeof line === 'string'),
  };
}

function rowOf(own: Comparison): object {
  const { region, strongest, pValue, delay } = own;
  return {
    region,
    answer: VERDICTS[verdictOf(own)],
    'lag (95%)': strongest && lagText(strongest),
    rho: strongest?.rho ?? null,
    pValue,
    ...(delay && { 'delay (95%)': delayText(delay) }),
    warning: kindsOf(own).join(', '),
  };
}

export function lagOverview(regions: Comparison[], failed = 0): Overview {
  const verdicts = regions.map((own) => VERDICTS[verdictOf(own)]);
  return {
    statements: regions.length <= FEW ? regions.map(statementOf) : [tallyOf(verdicts, failed, Object.values(VERDICTS))],
    rows: regions.map(rowOf),
  };
}
