import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newFolder, outbreak, write } from '../support/index.js';

const folder = newFolder();
const flows = write(join(folder, 'flows.csv'), 'from,to,travellers per year\nVillage,City,18250');
const sizes = write(join(folder, 'sizes.csv'), 'region,population\nCity,1000000\nVillage,2000');
const DISEASE = '--r0 0 --latent-period 2 --infectious-period 4'.split(' ');

test('network moves people by default, and says what it assumed', async () => {
  const flags = ['--populations', sizes, '--origin', 'village', '--days', '40', '--json'];
  const { stdout, stderr } = await outbreak(['network', flows, ...DISEASE, ...flags]);
  const { regions, notes, warnings } = JSON.parse(stdout);
  expect(regions.map(({ arrival }) => arrival)).toEqual([null, '2020-01-01']);
  expect(regions[0].everInfected * 1e6).toBeCloseTo((10 / 1.002) * (1 - Math.exp(-40 * 0.02505)), 6);
  expect(notes.join()).toMatch(/10 infectious people.*travellers a year each way/);
  expect(warnings).toEqual([expect.stringMatching(/Village to City.*Set --routes to each-way/)]);
  expect(stderr).toContain(`warning: ${warnings[0]}`);
});

test.each([
  [['--populations', sizes, '--r0', '2'], /give --latent-period, --infectious-period/],
  [DISEASE, /"City", "Village" is not known. Give --populations/],
  [[...DISEASE, '--populations', sizes, '--per', 'day'], /18,250 travellers a day would leave Village.*set --per to/],
  [[...DISEASE, '--mobility', '1'], /--mobility is only for --model paper/],
  [['--model', 'paper', '--populations', sizes], /--populations is only for --model people/],
])('network refuses flags with %#', async (flags, message) => {
  expect(await outbreak(['network', flows, ...flags])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
