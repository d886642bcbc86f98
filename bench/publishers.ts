import type { Finding } from './measure.js';
import { judge } from './publishers/judge.js';
import { publish } from './publishers/publisher.js';

const FILES = 2000;

/** The reader on files of made-up publishers, with seeds that the tests do not use. */
export default async function publishers(): Promise<Finding[]> {
  const tally = { right: 0, refused: 0, wrong: 0, warned: 0 };
  for (let k = 0; k < FILES; k++) {
    const { outcome, said } = await judge(publish('report', k));
    tally[outcome]++;
    tally.warned += Number(outcome === 'right' && /unclear values/.test(said));
  }
  const percent = (count: number): number => (100 * count) / FILES;
  return [
    { what: `of ${FILES} files, % read rightly`, value: percent(tally.right), atLeast: 90 },
    { what: '% read rightly, but with a doubt about the kind of value', value: percent(tally.warned) },
    { what: '% refused or qualified, with the cause', value: percent(tally.refused) },
    { what: 'files that are silently wrong', value: tally.wrong, atMost: 0 },
  ];
}
