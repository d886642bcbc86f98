import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sparkline } from '../../lib/cli/sparkline.js';
import { analysisFiles } from '../../dist/report/commands/common-sections.js';
import { newFolder, outbreak, ROOT, write } from '../support/index.js';

const file = join(ROOT, 'test/fixtures/cases/suppressed-minus99.csv');

test("the reader's warnings stand on stderr and in the JSON", async () => {
  const { stdout, stderr } = await outbreak(['read', file, '--json']);
  const { warnings } = JSON.parse(stdout);
  expect([warnings.length, stderr]).toEqual([1, expect.stringContaining(`\nwarning: ${warnings[0]}\n`)]);
});

test('a page opens with its warnings, as text', async () => {
  const context = { notes: [], warnings: ['<b>Doubt</b>'], settings: { file: 'x.csv' } };
  const files = await analysisFiles('Test', context, async ({ section }) => section('First'));
  expect(String(files.get('index.html'))).toMatch(/class="warning".*(&lt;|&#60;)b(&gt;|&#62;)Doubt.*<h2.*First/s);
});

test('a plot spreads a count over its days, and shows where there is none', () => {
  const values = [0, 7, null, 4, null, 1];
  expect(sparkline({ values, spans: [1, 1, 1, 2, 1, 1] })).toBe('▁█▃▃·▂');
  expect(sparkline({ values: [500, 7, 1], opensWithTotal: true })).toBe('·█▂');
});

test("a reader's flag is one warning of read, and one of an estimate", { tags: 'slow' }, async () => {
  const rows = Array.from({ length: 40 }, (_, day) => {
    const hospitals = day < 35 ? 100 : 55;
    return `${new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10)},${3 * hospitals + ((day * 37) % 11)},${hospitals}`;
  });
  const file = write(`${newFolder()}/flu.csv`, ['date,new_admissions,hospitals_reporting', ...rows].join('\n'));
  for (const command of [['read'], ['fit', '--draws', '200'], ['forecast', '--past-forecasts', '0']]) {
    const { stdout, stderr } = await outbreak([...command, file, '--json']);
    expect(stderr.match(/^warning:.*hospitals_reporting/gm), command[0]).toHaveLength(1);
    if (command[0] !== 'read') expect(stdout).toContain('Assumed influenza, from the file');
    if (command[0] === 'fit') expect(JSON.parse(stdout).regions[0].answer.standing).not.toBe('sound');
  }
});
