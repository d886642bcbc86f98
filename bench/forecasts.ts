// The default forecast against the European Forecast Hub's ensemble, and against the hubs' baseline on influenza.
import { randomPoisson } from 'd3-random';
import Papa from 'papaparse';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mean, sum } from 'simple-statistics';
import { addDays, dateRange, dayNumber } from '../lib/core/calendar.js';
import type { Cases } from '../lib/core/series.js';
import { built, library } from './library.js';
import { seconds, type Finding } from './measure.js';

const HUB = process.env.FORECAST_HUB ?? fileURLToPath(new URL('../../shared/forecast-hub', import.meta.url));
const LEVELS = library.QUANTILE_LEVELS;
const { baselineForecasts } = await built<typeof import('../lib/inference/baseline.js')>('inference/baseline.js');

interface Target {
  ours: number[];
  theirs: number[];
  observed: number;
}

/** The mean of twice the pinball loss. It is written out here, so that the library does not score itself. */
function score(quantiles: number[], observed: number, scale: (cases: number) => number): number {
  const misses = quantiles.map((quantile) => scale(observed) - scale(quantile));
  return mean(misses.map((miss, k) => 2 * miss * (miss > 0 ? LEVELS[k] : LEVELS[k] - 1)));
}

function relative(targets: Target[], scale: (cases: number) => number): number {
  const total = (whose: 'ours' | 'theirs'): number => sum(targets.map((own) => score(own[whose], own.observed, scale)));
  return total('ours') / total('theirs');
}

function covered(targets: Target[], percent: number): number {
  const lower = LEVELS.findIndex((level) => Math.abs(level - (100 - percent) / 200) < 1e-9);
  return mean(
    targets.map(({ ours, observed }) => 100 * Number(ours[lower] <= observed && observed <= ours[22 - lower])),
  );
}

function baselineFor(known: Cases, end: string): number[] {
  return baselineForecasts(known, [{ from: dayNumber(end) - 6, to: dayNumber(end) }])?.[0] ?? [];
}

async function europe(): Promise<Finding[]> {
  if (!existsSync(HUB)) throw new Error('Set FORECAST_HUB to the folder that docs/benchmarks.md describes.');
  const { data } = Papa.parse<Record<string, string>>(readFileSync(`${HUB}/forecasts.csv`, 'utf8'), { header: true });
  const [rows, baselineRows] = ['ensemble', 'baseline'].map((name) =>
    data.filter(({ model }) => model === `EuroCOVIDhub-${name}`),
  );
  const targetOf = (row: Record<string, string>, ours: number[]): Target => ({
    ours,
    theirs: LEVELS.map((level) => Number(row[`q${level}`])),
    observed: Number(row.observed),
  });
  const [targets, baselines]: Target[][] = [[], []];
  for (const asOf of new Set(rows.map((row) => row.as_of))) {
    const { regions } = await library.readCases(`${HUB}/cases-as-known.csv`, { asOf });
    const { forecasts } = await library.forecastWeeks({ cases: regions, pastForecasts: 0 });
    for (const row of rows.filter((own) => own.as_of === asOf)) {
      const [week] = library.pick(forecasts, row.country).weeks.filter(({ end }) => end === row.target_end_date);
      targets.push(targetOf(row, week.quantiles));
    }
    for (const row of baselineRows.filter((own) => own.as_of === asOf)) {
      // The hub's baseline does not use the Sunday that is known by then.
      const toSaturday = library.between(library.pick(regions, row.country), { until: addDays(asOf, -2) });
      baselines.push(targetOf(row, baselineFor(toSaturday, row.target_end_date)));
    }
  }
  const what = "against the hub's ensemble, which had a deadline where we have hindsight";
  return [
    { what: 'COVID-19 in Europe, targets', value: targets.length, atLeast: 1163 },
    { what: `log score ${what}`, value: relative(targets, Math.log1p), atMost: 0.92 },
    { what: `score in cases ${what}`, value: relative(targets, Number), atMost: 1 },
    { what: '% within the 50% interval', value: covered(targets, 50), atLeast: 45, atMost: 55 },
    { what: '% within the 95% interval', value: covered(targets, 95), atLeast: 92 },
    {
      what: "our baseline's score in cases over the hub's own",
      value: relative(baselines, Number),
      atLeast: 0.98,
      atMost: 1.02,
    },
    {
      what: "our baseline's log score over the hub's own",
      value: relative(baselines, Math.log1p),
      atLeast: 0.98,
      atMost: 1.02,
    },
  ];
}

async function influenza(): Promise<Finding[]> {
  const file = await library.exampleFile('flusight-2024-25.csv');
  const { regions: finals } = await library.readCases(file);
  const targets: (Target & { weeksAhead: number })[] = [];
  let failed = 0;
  for (const asOf of finals[0].revisions?.asOf ?? []) {
    const { regions } = await library.readCases(file, { asOf });
    const { forecasts, failures } = await library.forecastWeeks({
      cases: regions,
      disease: 'influenza',
      pastForecasts: 0,
    });
    failed += failures.length;
    for (const { region, weeks } of forecasts) {
      const known = library.pick(regions, region);
      for (const { end, horizon, quantiles } of weeks) {
        const observed = library.valueOn(library.pick(finals, region), end);
        const weeksAhead = horizon + 1;
        if (observed >= 0) targets.push({ ours: quantiles, theirs: baselineFor(known, end), observed, weeksAhead });
      }
    }
  }
  return [
    { what: 'Influenza in the United States, targets', value: targets.length },
    { what: 'regions and dates with no forecast', value: failed },
    ...[1, 2, 3, 4].flatMap((weeks) => {
      const own = targets.filter(({ weeksAhead }) => weeksAhead === weeks);
      return [
        { what: `week ${weeks}, score in cases against the baseline`, value: relative(own, Number), atMost: 1 },
        { what: `week ${weeks}, log score against the baseline`, value: relative(own, Math.log1p), atMost: 1 },
      ];
    }),
    { what: '% within the 50% interval', value: covered(targets, 50) },
    { what: '% within the 95% interval', value: covered(targets, 95) },
  ];
}

/** From command to report, for two years of daily waves in each region. */
function secondsFor(regions: number): number {
  const random = library.randomStream(1);
  const poisson = randomPoisson.source(() => random.uniform());
  const rows = Array.from({ length: regions }, (_, k) => {
    const [level, phase] = [10 ** (1 + 3 * random.uniform()), 6 * random.uniform()];
    const expected = (day: number): number => level * Math.exp(2 * Math.sin(day / 30 + phase) + 0.1 * random.normal());
    return dateRange('2020-03-01', 730)
      .map((date, day) => `${date},Region ${k},${poisson(expected(day))()}\n`)
      .join('');
  });
  const folder = mkdtempSync(join(tmpdir(), 'outbreak-bench-'));
  try {
    const file = join(folder, 'cases.csv');
    writeFileSync(file, `date,region,new_cases\n${rows.join('')}`);
    const command = ['dist/cli/main.js', 'forecast', file, '--out', join(folder, 'out')];
    return seconds(() => execFileSync(process.execPath, command, { stdio: 'pipe' }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default async function forecasts(): Promise<Finding[]> {
  const [few, many] = [32, 320].map(secondsFor);
  return [
    ...(await europe()),
    ...(await influenza()),
    { what: '32 regions of two years, with the track record, seconds', value: few, atMost: 30 },
    { what: 'ten times the regions, times as long', value: many / few, atMost: 10 },
  ];
}
