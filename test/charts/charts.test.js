import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { chart, EU_COUNTRIES, mapChart } from '../../lib/index.js';
import { renderFigure } from '../../lib/notebook/pictures/node/render.js';

async function drawn(figure) {
  const { svg } = await renderFigure(figure);
  const { document } = new JSDOM(svg, { contentType: 'image/svg+xml' }).window;
  const all = (selector) => [...document.querySelectorAll(selector)];
  return { all, texts: (selector) => all(selector).map((node) => node.textContent) };
}
const axes = { x: { title: 'Time (days)' }, y: { title: 'Cases' } };

test("users' text stays text in a chart", async () => {
  const name = '<b>x</b> & <a href="y">%{z}</a>';
  const { texts } = await drawn(
    chart({ ...axes, title: name, curves: [name, 'other'].map((name) => ({ name, x: [1, 2], y: [3, 4] })) }),
  );
  expect(texts('.legendtext')).toEqual([name, 'other']);
  expect(texts('.annotation-text')).toEqual([name]);
  expect(texts('.xtitle, .ytitle')).toEqual(['Time (days)', 'Cases']);
});

test('a logarithmic axis labels round values only', async () => {
  const { texts } = await drawn(
    chart({
      ...axes,
      y: { title: 'y', log: true, range: [1, 100] },
      curves: [{ name: '', x: [1, 2, 3], y: [0, 3, 80] }],
    }),
  );
  expect(texts('.ytick text')).toEqual(['1', '2', '5', '10', '20', '50', '100']);
});

test('a map is drawn with no download, and the three smallest countries get a dot', async () => {
  const figure = mapChart({
    panels: [{ title: 'Map', values: EU_COUNTRIES.map(({ region }, value) => ({ region, value })) }],
    scale: { title: 'Rank' },
  });
  const { all } = await drawn(figure);
  expect(all('.trace.choropleth').at(-1).children.length).toBeGreaterThanOrEqual(26);
  expect(all('.scattergeo .point')).toHaveLength(3);
  expect(figure.data.at(-1).text).toEqual(['Cyprus: 4', 'Luxembourg: 17', 'Malta: 18']);
  expect(() => mapChart({ panels: [{ title: '', values: [{ region: 'Atlantis', value: 1 }] }] })).toThrow(
    /"Atlantis" is not on the map/,
  );
});

test('a figure that would come out empty is refused', async () => {
  await expect(renderFigure({ data: [{ type: 'heatmap', z: [[1]] }], layout: {} })).rejects.toThrow(/"heatmap"/);
  await expect(
    renderFigure({ data: [{ type: 'choropleth', locations: ['FRA'], z: [1] }], layout: {} }),
  ).rejects.toThrow(/needs a download/);
});

test('a band is open where its values are missing, and a lone value is a dot', async () => {
  const y = [2, 2, null, null, 1, null, 3, 3];
  const [lower, upper] = [-0.5, 0.5].map((by) => y.map((value) => value && value + by));
  const curves = [{ name: '', x: [0, 1, 2, 3, 4, 5, 6, 7], y, lower, upper }];
  const { all } = await drawn(chart({ x: { title: '', range: [0, 7] }, y: { title: '' }, curves }));
  const outlines = all('.js-fill').flatMap((fill) => fill.getAttribute('d').split('M').filter(Boolean));
  const spans = outlines.map((path) => [...path.matchAll(/(-?[\d.]+),/g)].map(([, x]) => Number(x)));
  const day = Math.max(...spans.flat()) / 7;
  const inDays = spans.map((xs) => [Math.min(...xs), Math.max(...xs)].map((x) => Math.round(x / day)));
  expect(inDays.filter(([from, to]) => to > from).sort()).toEqual([
    [0, 1],
    [6, 7],
  ]);
  expect([all('.point').length, all('.yerror').length]).toEqual([1, 1]);
});
