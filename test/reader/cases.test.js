// Small inputs after faults seen in real files, with their right results.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { read as readBytes, sum } from '../support/reading.js';

const bytesOf = (name) => readFileSync(new URL(`../fixtures/cases/${name}`, import.meta.url));
const read = (name, options) => readBytes(bytesOf(name), options);

test.each(JSON.parse(bytesOf('reading.json')))('$run: $right', async ({ run, warning, orWarning, says, ...right }) => {
  const [, name, , region] = run.split(' ');
  const { regions, notes, warnings } = await read(name, { regions: region && [region] });
  const [{ values, dates, cumulative }] = regions;
  if (warning) expect(warnings.join('\n')).toMatch(new RegExp(warning, 'i'));
  if (says) expect([...notes, ...warnings].join('\n')).toMatch(new RegExp(says));
  // Only this one can be either, and is read the other way.
  if (name === 'rising-linear.csv') return expect(warnings.join()).toMatch(new RegExp(`940 .* 70 .*${orWarning}`));
  expect({
    right: right.right,
    total: sum(values),
    reports: values.filter((value) => value !== null).length,
    missing: values.filter((value) => value === null).length,
    regions: regions.length,
    lastDate: dates.at(-1),
    lastCumulative: cumulative.at(-1),
  }).toMatchObject(right);
});

test('shares are refused', () => expect(read('proportions.csv')).rejects.toThrow(/not counts of cases/));

test('zeros at the end of a busy series are not yet reported, unless the user says so', async () => {
  const { regions, warnings } = await read('trailing-zeros.csv');
  expect(regions[0].values.slice(-4)).toEqual([101, null, null, null]);
  expect(warnings.join()).toMatch(/not yet reported.*2026-04-17/);
  const literal = await read('trailing-zeros.csv', { asWritten: true });
  expect([literal.regions[0].values.slice(-4), literal.warnings]).toEqual([[101, 0, 0, 0], []]);
});

test('reports twice a week cover the days since the last, unless the user says otherwise', async () => {
  const [{ spans }] = (await read('twice-weekly.csv')).regions;
  expect([spans[0], spans[3], spans[7]]).toEqual([4, 3, 4]);
  expect((await read('twice-weekly.csv', { absentDays: 'missing' })).regions[0].spans).toBeUndefined();
  expect((await read('twice-weekly.csv', { absentDays: 'zero' })).regions[0].values.slice(0, 4)).toEqual([
    39, 0, 0, 30,
  ]);
});

test('local and imported columns are one series', async () => {
  const [{ values, imported }] = (await read('imported-columns.csv')).regions;
  expect([values.slice(0, 2), imported.slice(0, 2)]).toEqual([
    [11, 14],
    [9, 11],
  ]);
});
