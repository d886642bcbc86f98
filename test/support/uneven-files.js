// Files on which the command, the lab and a notebook could come to differ. Their counts are a noisy sine wave.
import { join } from 'node:path';
import { addDays, randomStream } from '../../dist/index.js';
import { newFolder, write } from './index.js';

function rowsOf(region, from, until, isReported = () => true) {
  const random = randomStream(3, region);
  return Array.from({ length: until - from }, (_, k) => {
    const cases = Math.round(200 * Math.exp(1.2 * Math.sin((from + k) / 30) + 0.1 * random.normal()));
    return `${addDays('2024-01-01', from + k)},${region},${isReported(k) ? cases : ''}`;
  });
}

export const fileOf = (name, ...regions) =>
  write(join(newFolder(), name), ['date,region,new_cases', ...regions.flatMap((own) => rowsOf(...own))].join('\n'));

/** `Behind` ends two weeks before the others, and `Stale` ten. `Tiny` cannot be fitted. */
export const unevenFile = () =>
  fileOf(
    'uneven.csv',
    ['Long', 0, 150],
    ['Gappy', 90, 150, (day) => (day < 15 || day > 27) && day % 11 !== 3],
    ['Behind', 96, 135],
    ['Stale', 40, 80],
    ['Tiny', 146, 150],
  );
