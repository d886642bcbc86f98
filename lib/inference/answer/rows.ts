// The answers of many regions, as a table and as one sentence.
import type { Answer } from './answer.js';
import { chanceText, doublingText, intervalText, rateText, reproductionText } from './phrases.js';

type Brief = Pick<Answer, 'region' | 'trend' | 'standing' | 'isLocal'>;

const UNRELIABLE = 'no reliable verdict';
const ORDER = ['growing', 'probably growing', 'steady or unclear', 'probably shrinking', 'shrinking', UNRELIABLE];

export function verdictOf({ trend, standing }: Brief): string {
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

/** @example tally(['growing', 'growing', 'shrinking']) // 'Of 3 regions: 2 growing, 1 shrinking.' */
export function tally(verdicts: string[]): string {
  const counts = ORDER.flatMap((verdict) => {
    const count = verdicts.filter((own) => own === verdict).length;
    return count > 0 ? `${count} ${verdict === UNRELIABLE ? 'with ' : ''}${verdict}` : [];
  });
  return `Of ${verdicts.length} regions: ${counts.join(', ')}.`;
}
