// The two pinned files that are revised, and their stand-ins.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { knownOn } from '../../lib/core/known-on.js';
import { pick } from '../../lib/core/series.js';
import { ebolaLineList, influenzaSnapshots } from '../../lib/datasets/stand-ins/surveillance.js';
import { DATA, needing } from '../support/index.js';
import { read, reportsOf, sum } from '../support/reading.js';

test('the stand-ins are read like the real files', async () => {
  const [flu, ebola] = [await read([influenzaSnapshots()], { regions: ['US'] }), await read([ebolaLineList()])];
  expect(flu).toMatchObject({
    target: 'wk inc flu hosp',
    warnings: [],
    regions: [{ code: 'US', revisions: { source: 'snapshots' } }],
  });
  expect(ebola).toMatchObject({ warnings: [], regions: [{ datedBy: 'onset', revisions: { source: 'line-list' } }] });
});

needing({ datasets: DATA }, 'the real files', () => {
  test('influenza has 516,189 admissions, and had 68,756 by the end of 2024', async () => {
    const bytes = readFileSync(join(DATA, 'flusight-2024-25.csv'));
    const [now, then] = [await read(bytes), await read(bytes, { asOf: '2024-12-31' })];
    expect([now, then].map(({ regions, warnings }) => [sum(pick(regions, 'United States').values), warnings])).toEqual([
      [516_189, []],
      [68_756, []],
    ]);
    expect(now.regions.map((own) => reportsOf(knownOn(own, '2024-12-31')))).toEqual(then.regions.map(reportsOf));
  });

  test("no province of Johns Hopkins' few deaths passes for the sum of others", async () => {
    const { regions } = await read(readFileSync(join(DATA, 'jhu-2020-04-13-deaths.csv')));
    expect(sum(pick(regions, 'China').values)).toBe(3345);
  });

  test('Ebola has 8,358 cases, and 497 in Kenema', async () => {
    const bytes = readFileSync(join(DATA, 'ebola-sierra-leone-2014.csv'));
    const [all, kenema] = [await read(bytes), await read(bytes, { regions: ['Kenema'] })];
    expect([all, kenema].map(({ regions, warnings }) => [sum(regions[0].values), warnings])).toEqual([
      [8358, []],
      [497, []],
    ]);
  });
});
