// The ways in which counts of active cases stray from the SEIR curve, and the standard errors that follow from them.
import type { Rates, SeirSolver } from '../models/seir-steps.js';
import { independentWeights } from '../numerics/autocorrelation.js';
import { dot } from '../numerics/dense.js';
import { standardErrorsUnder, type ErrorModel, type Noise } from '../numerics/error-models.js';
import type { Linearised } from '../numerics/least-squares.js';

export interface FittedRun {
  /** S, E, I and R of each day, in people. */
  history: Float64Array;
  /** Where in it each observation belongs. */
  places: number[];
  /** The people that the fit counts as 1. */
  unit: number;
  solver: SeirSolver;
  rates: Rates;
}

/** How much an error may correlate with the day before. */
const MEMORIES = [0, 0.45, 0.75, 0.93];
/** The sd of a weekday's factor, where there are any. */
const WEEKDAY_SD = 0.3;
const OPENING_SD = 0.3;
const COMPARTMENTS = [0, 1, 2, 3];

/** For each day, how its S, E, I and R move with each of those of the day before. */
function transitions({ history, solver, rates }: FittedRun): Float64Array[][] {
  const people = history.subarray(0, 4).reduce((a, b) => a + b);
  const twoDays = new Float64Array(8);
  function dayAfter(state: Float64Array): Float64Array {
    twoDays.set(state);
    solver(twoDays, rates);
    return twoDays.slice(4);
  }
  return Array.from({ length: history.length / 4 - 1 }, (_, day) => {
    const state = history.slice(4 * day, 4 * day + 4).map((count) => count / people);
    const next = dayAfter(state);
    return COMPARTMENTS.map((c) => {
      // The recovered affect nobody.
      if (c === 3) return Float64Array.of(0, 0, 0, 1);
      const nudge = 1e-4 * state[c] + 1e-11;
      return dayAfter(state.with(c, state[c] + nudge)).map((share, k) => (share - next[k]) / nudge);
    });
  });
}

/** What the weighted sum of the observations gains from one more person in each compartment on each day. */
function gainsOf(weights: Float64Array, moves: Float64Array[][]): Float64Array {
  const gains = weights.slice();
  for (let day = moves.length - 1; day >= 0; day--)
    for (const c of COMPARTMENTS) gains[4 * day + c] += dot(moves[day][c], gains.subarray(4 * day + 4, 4 * day + 8));
  return gains;
}

/** The people who leave a compartment for the next during a day. */
function flow(history: Float64Array, from: number, day: number): number {
  let left = 0;
  for (let c = 0; c <= from && day > 0; c++) left += history[4 * day - 4 + c] - history[4 * day + c];
  return Math.max(0, left);
}

function errorModels(run: FittedRun, moves: Float64Array[][]): ErrorModel[] {
  const { history, places, unit, rates } = run;
  const days = Array.from({ length: history.length / 4 }, (_, day) => day);
  const counted = [...new Set(places.map((at) => at % 4))];
  const spread = (weights: number[]): Float64Array => {
    const all = new Float64Array(history.length);
    places.forEach((at, k) => (all[at] = weights[k] / unit));
    return all;
  };
  const rounding: Noise = (weights) => weights.map((weight) => weight / (2 * unit));
  // Each flow is a Poisson count, and one infection more or less has consequences (the linear noise approximation).
  const chance: Noise = (weights) => {
    const gains = gainsOf(spread(weights), moves);
    const moving = (day: number, c: number): number => gains[4 * day + c + 1] - gains[4 * day + c];
    return days
      .slice(1)
      .flatMap((day) =>
        [0, 1, 2].map((c) => (Math.sqrt(flow(history, c, day)) * (moving(day - 1, c) + moving(day, c))) / 2),
      );
  };

  // An error is in a day's total alone, or in its new cases, and then it stays for as long as they do.
  return [false, true].flatMap((isInNew) => {
    const sizes = counted.map((c) =>
      days.map((day) => (isInNew && day > 0 ? flow(history, c - 1, day) : history[4 * day + c])),
    );
    const peak = sizes[0].reduce((a, b) => Math.max(a, b));
    const noise =
      (sdOf: (size: number) => number, shocks: (byDay: number[]) => ArrayLike<number>): Noise =>
      (weights) => {
        const all = spread(weights);
        return counted.flatMap((c, k) => {
          const staying = !isInNew ? 0 : c === 2 ? Math.exp(-rates.recovery) : 1;
          const byDay = days.map(() => 0);
          for (let day = days.length - 1, later = 0; day >= 0; day--) {
            later = all[4 * day + c] + staying * later;
            byDay[day] = later * sdOf(sizes[k][day]);
          }
          return Array.from(shocks(byDay));
        });
      };
    const poisson = noise(Math.sqrt, (byDay) => byDay);
    const weekdays = noise(
      (size) => WEEKDAY_SD * size,
      (byDay) =>
        [0, 1, 2, 3, 4, 5, 6].map((weekday) =>
          byDay.reduce((sum, own, day) => sum + own * (Number(day % 7 === weekday) - 1 / 7), 0),
        ),
    );
    // Active cases that are worked out from new ones start from a guess.
    const opening = isInNew
      ? [
          noise(
            (size) => OPENING_SD * size,
            (byDay) => [byDay[0]],
          ),
        ]
      : [];
    // The sd may grow like the count or like its root, and that of a total may also be constant.
    const overdispersion = (isInNew ? [1, 0.5] : [1, 0.5, 0]).flatMap((power) =>
      MEMORIES.map((memory) =>
        noise(
          (size) => peak * (size / peak) ** power,
          (byDay) => independentWeights(byDay, memory),
        ),
      ),
    );
    return [poisson, chance].flatMap((least) =>
      [[], [weekdays]].flatMap((weekly) =>
        overdispersion.map((scaled) => ({ known: [rounding, least, ...opening, ...weekly], scaled })),
      ),
    );
  });
}

/** The standard errors of a fit's parameters. The curve starts from the first count, so the error of that moves all of it. */
export function seirErrors({ residuals, columns, influences }: Linearised, run: FittedRun): number[] {
  const { history, places } = run;
  const moves = transitions(run);
  const exposedRatio = history[1] / history[2];
  const shifts = [[-1 - exposedRatio, exposedRatio, 1, 0]];
  moves.forEach((move, day) =>
    shifts.push(COMPARTMENTS.map((k) => move.reduce((sum, slopes, c) => sum + slopes[k] * shifts[day][c], 0))),
  );
  const withFirst = places.map((at) => shifts[at >> 2][at % 4]);
  return standardErrorsUnder(errorModels(run, moves), {
    residuals,
    columns: [...columns, withFirst],
    influences: influences.map((row) => row.with(0, row[0] - dot(row, withFirst))),
  });
}
