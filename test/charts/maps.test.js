import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { hatchLines } from '../../lib/charts/hatching.js';
import { resolveScale } from '../../lib/charts/map-scale.js';
import { project } from '../../lib/geography/land.js';
import { europeOutline } from '../../lib/geography/outline.js';
import { EU_COUNTRIES, mapChart } from '../../lib/index.js';
import { renderFigure } from '../../lib/notebook/pictures/node/render.js';

const ranks = EU_COUNTRIES.map(({ region }, value) => ({ region, value }));
const barOf = (scale, values) => resolveScale({ title: '', ...scale }, values).axis({ x: 0, y: 0, len: 1 });
const labelsOf = (scale, values) => barOf(scale, values).colorbar.ticktext;

test('a scale says so at the ends that saturate, and only there', () => {
  expect(labelsOf({ range: [0, 3] }, [0, 3])).toEqual(['0', '0.5', '1', '1.5', '2', '2.5', '3']);
  expect(labelsOf({ range: [0, 3] }, [0, 9, NaN])).toEqual(['0', '0.5', '1', '1.5', '2', '2.5', '≥ 3']);
  expect(labelsOf({ range: [0.001, 1], log: true }, [0, 0.5])).toEqual(['≤ 0.001', '0.01', '0.1', '1']);
  expect(labelsOf({ range: [-1, 2.1] }, [-4, 4])).toEqual(['≤ −1', '0', '1', '≥ 2.1']);
  expect(labelsOf({}, [7, 7])).toEqual(['7']);
});

test.each([{}, { log: true }, { range: [0.1, 3] }])('the colours break at the midpoint, with %j', (options) => {
  const scale = { ...options, midpoint: 1 };
  const { colour } = resolveScale({ title: '', ...scale }, [0.2, 2]);
  const isBlue = (value) => colour(value)[2] > colour(value)[0];
  expect([0.2, 0.999, 1, 1.001, 2].map(isBlue)).toEqual([true, true, false, false, false]);
  expect(labelsOf(scale, [0.2, 2])).toContain('1');
  const places = barOf(scale, [0.2, 2]).colorscale.map(([place]) => place);
  expect([places[0], places.at(-1)]).toEqual([0, 1]);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
});

test('a midpoint is always inside its bar', () => {
  const { cmin, cmax } = barOf({ midpoint: 1 }, [0.3, 0.8]);
  expect([cmin, cmax > 1]).toEqual([0.3, true]);
  expect(() => barOf({ midpoint: 1, range: [2, 3] }, [2])).toThrow(/midpoint must lie inside/);
  expect(() => barOf({ midpoint: 0, log: true }, [2])).toThrow(/midpoint must lie inside/);
});

test.each([
  ['HUN', 93_000],
  ['ITA', 302_000],
])('the hatching of %s covers its area of %i km²', (code, area) => {
  const country = europeOutline(0.01).find(({ id }) => id === code);
  const lengths = hatchLines(country, 10).map((ends) => {
    const [from, to] = ends.map((point) => project(...point));
    return Math.hypot(to.eastKm - from.eastKm, to.northKm - from.northKm);
  });
  expect((10 * lengths.reduce((a, b) => a + b)) / area).toBeCloseTo(1, 1);
});

test('hatching and members without a value are drawn, each with its key', { tags: 'slow' }, async () => {
  const values = ranks
    .filter(({ region }) => region !== 'Bulgaria')
    .map(({ region, value }) => ({
      region,
      value: region === 'Slovakia' ? NaN : value,
      hatched: region === 'Hungary',
    }));
  const figure = mapChart({ panels: [{ title: 'Map', values }], scale: { title: 'Rank' }, key: { hatched: 'a < b' } });
  const { document } = new JSDOM((await renderFigure(figure)).svg, { contentType: 'image/svg+xml' }).window;
  const all = (selector) => [...document.querySelectorAll(selector)];
  const keys = ['a < b', 'No value', 'Not in the European Union'];
  expect(all('.annotation-text').map((node) => node.textContent)).toEqual(['Map', ...keys]);
  expect(all('.choroplethlocation[fill="rgb(143, 152, 163)"]')).toHaveLength(2);
  const strokes = all('.scattergeo .js-line').at(-1).getAttribute('d');
  expect(strokes.split('M').length).toBeGreaterThan(4);
});

test('a full map has no key, and ten maps hold the borders once', () => {
  const maps = (count) => mapChart({ panels: Array(count).fill({ title: '', values: ranks }), columns: 5 });
  expect(maps(1).layout.shapes).toEqual([]);
  const json = JSON.stringify(maps(10));
  expect(json.match(/FeatureCollection/g)).toHaveLength(1);
  expect(json.length).toBeLessThan(100_000);
});
