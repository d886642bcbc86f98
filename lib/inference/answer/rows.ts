// The answers of many regions, as a table and as one sentence.
import { counted, withCommas } from '../../core/wording.js';
import type { Answer } from './answer.js';
import { chanceText, doublingText, intervalText, rateText, reproductionText } from './phrases.js';

type Brief = Pick<Answer, 'region' | 'trend' | 'standing' | 'isLocal'> & { isOutOfDate?: boolean };

const [UNRELIABLE, OUT_OF_DATE] = ['no reliable verdict', 'out of date'];
const ORDER = [
  'growing',
  'probably growing',
  'steady or unclear',
  'probably shrinking',
  'shrinking',
  UNRELIABLE,
  OUT_OF_DATE,
];

export function verdictOf({ trend, standing, isOutOfDate }: Brief): string {
  if (isOutOfDate) return OUT_OF_DATE;
  return standing === 'unreliable' ? UNRELIABLE : trend.verdict;
}

const hasR = ({ trend }: Brief): boolean => !Number.isNaN(trend.R.median);

function rowOf(answer: Brief, withR: boolean): Record<string, string> {
  const { region, trend, standing } = answer;
  return {
    region,
    verdict:
      verdictOf(answer) +
      (answer.isLocal ? ' (local transmission)' : '') +
      (standing === 'qualified' ? ', see warning' : ''),
    'chance of growth': standing === 'unreliable' ? '' : chanceText(trend.probabilityOfGrowth),
    ...(withR && { R: hasR(answer) ? intervalText(trend.R, reproductionText) : '' }),
    'growth a day': intervalText(trend.growthRate, rateText),
    'doubling or halving': doublingText(trend.growthRate),
    'as of': trend.date,
  };
}

/**
 * One row of text for each answer: the verdict, R if there is one, the growth rate, the doubling time and the date.
 * @example showTable(answerRows(fits.map(answerOf)))
 */
export function answerRows(answers: Brief[]): Record<string, string>[] {
  const withR = answers.some(hasR);
  return answers.map((answer) => rowOf(answer, withR));
}

/**
 * Counts every region, also those that `failed`. `order` has each verdict, and `worded` gives it as it follows a number.
 * @example tally(['growing', 'growing', 'shrinking'], 0) // 'Of 3 regions: 2 growing, 1 shrinking.'
 */
export function tally(
  verdicts: string[],
  failed: number,
  order = ORDER,
  worded = (verdict: string): string => (verdict === UNRELIABLE ? `with ${verdict}` : verdict),
): string {
  const counts = order.flatMap((verdict) => {
    const count = verdicts.filter((own) => own === verdict).length;
    return count > 0 ? `${withCommas(count)} ${worded(verdict)}` : [];
  });
  if (failed > 0) counts.push(`${failed} that could not be fitted`);
  return `Of ${counted(verdicts.length + failed, 'region')}: ${counts.join(', ')}.`;
}
