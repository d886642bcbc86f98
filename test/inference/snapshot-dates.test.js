// A snapshot of weekly counts may bear the Saturday that ends its last week, or the day of its release.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fitReproduction, forecastWeeks, nowcast, pick, readCases } from '../../dist/index.js';
import { addDays } from '../../lib/core/calendar.js';
import { completenessOf } from '../../lib/inference/completeness.js';
import { DATA, needing, newFolder, write } from '../support/index.js';

/** The days from that Saturday to the date that a snapshot bears, by the number of later snapshots. */
const CONVENTIONS = {
  'the Wednesday of release': () => 4,
  'the day of release, which holidays move': (later) => [4, 6, 4, 9, 5][later % 5],
  'the Saturday after the release': () => 7,
  'the Saturday, and the Wednesday for the last': (later) => (later < 1 ? 4 : 0),
  'the Saturday, and the Wednesday for the last five': (later) => (later < 5 ? 4 : 0),
  'the Wednesday, and the Saturday for the last two': (later) => (later < 2 ? 0 : 4),
};

async function redated([header, ...rows], shift) {
  const saturdays = [...new Set(rows.map((row) => row.slice(0, 10)))].sort().reverse();
  const lines = rows.map(
    (row) => addDays(row.slice(0, 10), shift(saturdays.indexOf(row.slice(0, 10)))) + row.slice(10),
  );
  return (await readCases(write(join(newFolder(), 'snapshots.csv'), [header, ...lines].join('\n')))).regions;
}

/** Twelve weeks that are 70% and then 90% complete. `has(snapshot, week)` may leave rows out. */
function madeUp(has = () => true) {
  const saturday = (week) => addDays('2024-01-06', 7 * week);
  const rows = ['as_of,target_end_date,location_name,observation'];
  for (let snapshot = 2; snapshot < 12; snapshot++) {
    for (let week = 0; week <= snapshot; week++) {
      const count = (1000 + 100 * week) * ([0.7, 0.9][snapshot - week] ?? 1);
      if (has(snapshot, week)) rows.push(`${saturday(snapshot)},${saturday(week)},Northland,${Math.round(count)}`);
    }
  }
  return rows;
}

const sharesOf = (cases) => [...completenessOf(cases)].map(([date, { share }]) => [date, Number(share.toFixed(2))]);

test.each(Object.entries(CONVENTIONS))('snapshots that bear %s are as complete as ever', async (_, shift) => {
  for (const rows of [madeUp(), madeUp((snapshot) => snapshot !== 8 && snapshot !== 4)]) {
    const [[cases], [bySaturday]] = [await redated(rows, shift), await redated(rows, () => 0)];
    expect(sharesOf(cases)).toEqual([
      ['2024-03-23', 0.7],
      ['2024-03-16', 0.9],
    ]);
    expect(completenessOf(cases)).toEqual(completenessOf(bySaturday));
  }
});

test.each([0, 4])('a last snapshot, dated %i days on, that lacks its week has aged the others', async (days) => {
  const rows = madeUp((_, week) => week < 11);
  const [cases] = await redated(rows, (later) => (later < 1 ? days : 0));
  expect(sharesOf(cases)).toEqual([['2024-03-16', 0.9]]);
});

test('a second release in a week is compared with the earlier second ones', async () => {
  const [header, ...first] = madeUp();
  const second = first.map((row) => {
    const [asOf, date, region, count] = row.split(',');
    return [addDays(asOf, 2), date, region, asOf === date ? Math.round((count * 8) / 7) : count].join();
  });
  const [cases] = await redated([header, ...first, ...second], () => 4);
  expect(sharesOf(cases)[0]).toEqual(['2024-03-23', 0.8]);
});

needing({ 'the datasets': DATA }, "FluSight's snapshots", () => {
  test('give one nowcast and one forecast, whichever day they bear', { tags: 'slow' }, async () => {
    const rows = readFileSync(join(DATA, 'flusight-2024-25.csv'), 'utf8')
      .split('\n')
      .filter((row, at) => at === 0 || (/"(US|Ohio|Vermont)"/.test(row) && row < '2025-02-09'));
    const results = [];
    for (const shift of [() => 0, ...Object.values(CONVENTIONS)]) {
      const cases = await redated(rows, shift);
      const options = { cases: [pick(cases, 'Ohio')], disease: 'influenza', threads: 1 };
      const { fits } = await fitReproduction({ ...options, chains: 2, warmup: 20, draws: 30, retries: 0 });
      const { forecasts } = await forecastWeeks({ ...options, pastForecasts: 0 });
      results.push([cases.map(completenessOf), nowcast(fits[0]), forecasts[0].weeks]);
    }
    expect(results[0][1].completeness.at(-1)).toBeLessThan(0.99);
    for (const result of results) expect(result).toEqual(results[0]);
  });
});
