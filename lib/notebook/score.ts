// What a cell calls to score results.
import { standInsUsed } from '../datasets/load.js';
import { claimOf } from '../datasets/published.js';
import { emit, RECORD_TYPE } from './outputs.js';
import { judge, type Result } from './scorecard.js';
import { scoresHtml, tableText } from './views.js';

/**
 * Sets our results against a paper's claims, by their ids in data/published, and shows the verdicts.
 * `outbreak reproduce` gathers them into the scorecard. `shownIn` holds for each result that has none of its own.
 * @example score('travel-restrictions', { 'r0-mean': 4.67, 'r0-malta': { value: 3.64, why: '…' } })
 */
export function score(
  paper: string,
  results: Record<string, Result | Result['value']>,
  { shownIn }: Pick<Result, 'shownIn'> = {},
): void {
  const rows = Object.entries(results).map(([id, given]) => {
    const claim = claimOf(paper, id);
    const result = typeof given === 'object' && given !== null ? given : { value: given };
    return judge(paper, claim, { shownIn, ...result }, standInsUsed());
  });
  emit({
    [RECORD_TYPE]: { kind: 'scores', rows },
    'text/html': scoresHtml(rows).markup,
    'text/plain': tableText(
      ['claim', 'published', 'ours', 'finding'],
      rows.map(({ claim, published, reproduced, finding }) => [claim, published, reproduced, finding]),
    ),
  });
}
