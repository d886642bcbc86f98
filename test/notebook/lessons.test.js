import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hintFor } from '../../lib/notebook/lessons/check.js';
import { EXERCISES } from '../../lib/notebook/lessons/exercises.js';
import { newFolder, outbreak, ROOT } from '../support/index.js';

test("the students' lessons keep every check, and hold no solution or answer", async () => {
  const copy = newFolder();
  await outbreak(['init', copy, '--students']);
  const textIn = (root) =>
    readdirSync(join(root, 'notebooks/classroom'))
      .map((file) => readFileSync(join(root, 'notebooks/classroom', file), 'utf8'))
      .join();
  const [teacher, student] = [ROOT, copy].map(textIn);
  expect([...student.matchAll(/check\('(\d\.\d)'/g)].map(([, id]) => id)).toEqual(Object.keys(EXERCISES));
  expect(student.match(/\/\/ Your turn/g)).toHaveLength(21);
  for (const secret of ['Solution.', '**Answer.**', 'return 1 - 1 / r0'])
    expect([teacher.includes(secret), student.includes(secret)]).toEqual([true, false]);
});

const CARE = { home: 'I -> R at (1 - admitted) / infectiousDays', in: 'I -> ward at admitted / infectiousDays' };

test.each([
  ['1.1', (a, b, days) => Math.log(b / a) / days, /growth rate/],
  ['1.2', (r0) => 100 * (1 - 1 / r0), /fraction, not a percentage/],
  ['1.3', 1.5, /less than half.*not in proportion/],
  [
    '2.1',
    ([s, e, i, r], b, a, g) => [s - b * s * i, e + b * s * i - a * e, i + a * e - g * i, r + g * i],
    /length of the step is missing/,
  ],
  ['2.1', ([s, e, i, r]) => [s / 2, e, i, r], /makes or loses people/],
  ['4.1', (edges, region) => edges.find(({ from }) => from === region).weight, /either end/],
  ['6.1', (p, k) => p * k, /do not add/],
  ['3.3', 'smaller noise', /Even with no noise/],
  ['3.3', 'from more starts', /same flat valley/],
  ['4.3', 'later and lower', /two peaks/],
  ['4.3', 'never comes', /still flies/],
  ['5.3', 'flights drive R', /nothing to do with/],
  ['5.3', 'R drives flights', /Could R have/],
  ['5.3', 'flights', /Choose one of/],
  ['7.1', 'R0 / infectiousDays * S * I / people', /multiplies by S for you/],
  ['7.1', 'R0 / infectiousDays * I', /share of the people/],
  ['7.1', 'R0 * I / people', /whole illness/],
  ['7.2', { home: 'I -> R at 1 / infectiousDays' }, /Nobody reaches the ward/],
  ['7.2', { ...CARE, home: 'I -> R at 1 / infectiousDays' }, /do not also recover/],
  ['7.2', CARE, /Nobody leaves the ward/],
  ['7.2', { ...CARE, out: 'ward -> at 1 / stayDays' }, /make or lose people/],
  ['7.3', 'if(begin < t < duration, reduced, 1)', /end too soon/],
  ['7.3', 'if(t > begin, reduced, 1)', /as usual again/],
  ['7.3', 'if(begin < t < begin + duration, 1 - reduced, 1)', /share that is cut/],
])('a usual mistake in %s is named, with no number given away', (id, answer, hint) => {
  expect(EXERCISES[id](answer)).toMatch(hint);
  expect(EXERCISES[id](answer)).not.toMatch(/\d\.\d/);
});

test('a formula may be written in another way, and a misspelt name in it is pointed out', () => {
  expect(hintFor('7.1', 'I / (S + I + R) * R0 / infectiousDays')).toBeUndefined();
  expect(hintFor('7.3', '1 - (1 - reduced) * (t >= begin and t <= begin + duration)')).toBeUndefined();
  expect(hintFor('7.1', 'R0 / infectiousDay * I / people')).toMatch(/infectiousDay\b.*infectiousDays/s);
});
