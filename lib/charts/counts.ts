// A fit's counts as curves: those that it used, those still coming in, those that it set aside, and the imported ones.
// Each is drawn as a mean a day in the middle of its days, so that a weekly total does not look like a spike.
import { sum } from 'simple-statistics';
import type { Count, Window } from '../inference/rt/estimation-window.js';
import type { Nowcast } from '../inference/rt/nowcast.js';
import { usableCounts } from '../inference/rt/screening.js';
import type { Curve } from './traces.js';

const daysIn = ({ from, to }: Count): number => to - from + 1;
const middleOf = ({ dates }: Window, { from, to }: Count): string => dates[Math.ceil((from + to) / 2)];

function pointsOf(window: Window, counts: Count[]): { x: string[]; y: number[] } {
  const imported = ({ from, to }: Count): number => sum(window.imported?.slice(from, to + 1) ?? []);
  return {
    x: counts.map((count) => middleOf(window, count)),
    y: counts.map((count) => (count.cases + imported(count)) / daysIn(count)),
  };
}

const dotsFor = ({ dates }: Window, counts: Count[]): Curve['style'] =>
  dates.length > 150 && counts.length > 75 ? 'specks' : 'dots';

/** The counts from day `since` on, as they stand. */
export function reportedCurve(window: Window, since = 0): Curve {
  const counts = [...usableCounts(window), ...(window.pending ?? [])].filter(({ to }) => to >= since);
  return { name: 'Reported', ...pointsOf(window, counts), style: dotsFor(window, counts), colour: 'black' };
}

/** One that lies off the scale is drawn near its edge, `top`, with its value beside it. */
export function setAsideCurve(window: Window, top: number): Curve {
  const { newCases, spans, backlog } = window;
  const used = newCases.map((_, day) => day === 0 && backlog > 0);
  for (const { from, to } of [...usableCounts(window), ...(window.pending ?? [])]) used.fill(true, from, to + 1);
  const counts = newCases.flatMap((cases, to): Count[] =>
    cases === null || used[to] || spans[to] > to + 1 ? [] : [{ from: to + 1 - spans[to], to, cases }],
  );
  const values = counts.map((count) => count.cases / spans[count.to]);
  const y = values.map((value) => Math.max(0, value > top ? 0.88 * top : value));
  const labels = values.map((value, k) => (value === y[k] ? '' : Math.round(value).toLocaleString('en-US')));
  const x = counts.map((count) => middleOf(window, count));
  return { name: 'Set aside', x, y, labels, showLabels: true, style: 'rings', colour: 'vermilion' };
}

export function importedCurve({ dates, imported = [] }: Window): Curve {
  return { name: 'Of those, imported', x: dates.slice(0, imported.length), y: imported, style: 'bars', colour: 'sky' };
}

/** Changes of less than this would hide the counts and show nothing. */
const VISIBLE = 0.03;

export function nowcastCurve(window: Window, { dates, reported, final }: Nowcast): Curve {
  const ends = new Map([...usableCounts(window), ...(window.pending ?? [])].map((own) => [window.dates[own.to], own]));
  const shown = dates.flatMap((date, k) => {
    const count = ends.get(date);
    const moves = Math.abs(final.median[k] - reported[k]) > VISIBLE * reported[k] || k === dates.length - 1;
    return count && moves ? { count, k } : [];
  });
  const [y, lower, upper] = [final.median, final.lower, final.upper].map((values) =>
    shown.map(({ count, k }) => values[k] / daysIn(count)),
  );
  const x = shown.map(({ count }) => middleOf(window, count));
  return { name: 'Nowcast', x, y, lower, upper, style: 'dots', colour: 'green' };
}
