import { expect, test } from 'vitest';
import { figureAt } from '../../lib/charts/narrow.js';
import { panelChart } from '../../lib/charts/panels.js';
import { sheetsOf } from '../../lib/charts/sheets.js';
import { arrangementOf } from '../../lib/charts/subplots.js';

function gridOf(count, notes = []) {
  const curves = [{ name: 'Cases', x: [0, 1], y: [1, 2] }];
  const panels = Array.from({ length: count }, (_, k) => ({ title: `Region ${k}`, notes, curves }));
  return panelChart({ panels, x: { title: 'Day' }, y: { title: 'Cases' }, columns: 3 });
}

test.each([
  [900, 3],
  [600, 2],
  [358, 1],
])('at %i pixels the panels stand in %i columns, each under its own title', (width, columns) => {
  const { rows } = arrangementOf(figureAt(gridOf(7), width).layout);
  expect(rows[0]).toHaveLength(columns);
  expect(rows.flat().map(({ heading }) => heading[0].text)).toEqual(
    [0, 1, 2, 3, 4, 5, 6].map((k) => `<b>Region ${k}</b>`),
  );
});

test("a long note takes more lines under the title, and a user's text stays text", () => {
  const [[{ heading }]] = arrangementOf(figureAt(gridOf(1, ['<i> word '.repeat(12)]), 358).layout).rows;
  const lines = heading[0].text.split('<br>').length;
  expect([lines > 1, heading[0].text.includes('<i>')]).toEqual([true, false]);
  expect(heading[1].yshift).toBeGreaterThanOrEqual(14 * lines);
});

test('a figure that is no grid of ours only gets the width', () => {
  const axis = { domain: [0, 1] };
  const layout = {
    height: 400,
    margin: { l: 1, r: 1, t: 1, b: 1 },
    xaxis: axis,
    yaxis: axis,
    xaxis2: axis,
    yaxis2: axis,
  };
  for (const own of [{}, layout])
    expect(figureAt({ data: [], layout: own }, 358).layout).toEqual({ ...own, width: 358 });
});

test('a tall figure is cut between its rows into parts that fit a sheet', () => {
  const figure = gridOf(36);
  const { rows, margin, height } = arrangementOf(figure.layout);
  const sheets = sheetsOf(figure);
  const cutsRow = (cut) =>
    rows.some(([{ y }]) => cut > margin.t + (1 - y[1]) * height - 20 && cut < margin.t + (1 - y[0]) * height + 20);
  expect(sheets.filter((sheet) => sheet.height > 1125 || cutsRow(sheet.top))).toEqual([]);
  expect(sheets.reduce((sum, sheet) => sum + sheet.height, 0)).toBe(figure.layout.height);
  expect(sheetsOf(gridOf(6))).toHaveLength(1);
});
