// How probable a series is as each kind of value. Each kind turns it into a curve with noise of its own sort, and a
// Kalman filter on the log scale gives each value's probability from those before it.
import { mean } from 'simple-statistics';
import { isPoisson, isSmooth, stepsOf } from './texture.js';

/** Whole numbers in their order, each with the time since the one before, in units of the usual time. */
export interface Run {
  values: number[];
  gaps: number[];
  /** The usual time is one day. */
  isDaily: boolean;
}

interface Noise {
  /** The variances of a value round the curve, and of the curve's own step: as `poisson` / mean + `relative`². */
  scatter: { poisson: number; relative: number };
  step: { poisson: number; relative: number };
  /** The sd of the change in the growth rate from one value to the next. */
  bend: number;
  /** Each value is a sum of so many counts, so the chance in a step is taken back that many steps later. */
  window?: number;
}

const NONE = { poisson: 0, relative: 0 };
const BENDS = [0.001, 0.004, 0.015, 0.06, 0.2];

const scattered = (...scatters: [poisson: number, relative: number][]): Noise[] =>
  scatters.flatMap(([poisson, relative]) =>
    BENDS.map((bend) => ({ scatter: { poisson, relative }, step: NONE, bend })),
  );

/** Counts scatter at least as Poisson counts do. */
const OF_COUNTS = scattered([1, 0], [1, 0.05], [1, 0.15], [1, 0.4], [1, 1]);
/** Numbers that come from a formula, or were typed as an example, hardly scatter. */
const OF_FORMULAS = scattered([0, 0]);
const OF_EXAMPLES = scattered([0.3, 0], [0.07, 0], [0.01, 0], [0, 0.02]);

/** A level keeps most of yesterday's people, so its chance lies in its steps. */
const OF_LEVELS: Noise[] = [
  ...[0.04, 0.12, 0.35].map((poisson) => ({ poisson, relative: 0 })),
  ...[0.007, 0.02, 0.05].map((relative) => ({ poisson: 0.2, relative })),
].flatMap((step) => [0.0007, 0.004, 0.015, 0.045].map((bend) => ({ scatter: NONE, step, bend })));

/** The upper tail of Student's t with 4 degrees of freedom, in a form that keeps its digits far out. */
function tail(x: number): number {
  if (x < 0) return 1 - tail(-x);
  const root = Math.sqrt(4 + x * x);
  const rest = 4 / (root * (root + x));
  return (rest * rest * (3 - rest)) / 4;
}

/** `first` is a guess of the first count, and `doubt` the variance of its logarithm. */
function filtered(
  { values, gaps, isDaily }: Run,
  { scatter, step, bend, window = Infinity }: Noise,
  first: number,
  doubt: number,
): number {
  let [level, slope] = [Math.log(Math.max(0, first) + 1), 0];
  let [ll, ls, ss] = [doubt + scatter.poisson / (Math.abs(first) + 2) + scatter.relative ** 2, 0, 0.06];
  let [logLikelihood, corrections, pauses, top] = [0, 0, 0, Math.abs(first)];
  const misses = new Float64Array(window < Infinity ? values.length : 0);
  for (let k = 0; k < values.length; k++) {
    const [count, gap] = [values[k], gaps[k]];
    // Each turn of the window shows more of the count that now drops out of it.
    const turns = Math.min(4, Math.floor(k / window));
    const dropped = turns > 0 ? ((turns / (turns + 1)) * misses[k - window]) / Math.exp(level) : 0;
    level = Math.min(25, Math.max(0, level + slope - Math.max(-0.5, Math.min(0.5, dropped))));
    const expected = Math.max(0.1, Math.exp(level) - 1);
    const poisson = expected / (expected + 1) ** 2;
    ll += 2 * ls + ss + (step.poisson * poisson + step.relative ** 2) * ((turns + 2) / (2 * turns + 2));
    ls += ss;
    const noise = (scatter.poisson * poisson) / gap + scatter.relative ** 2;
    // From one day to the next, counts differ more by chance than by the turns of an outbreak.
    ss += isDaily && noise > 0 ? Math.min(bend * bend, 0.1 * noise) : bend * bend;
    // A file that has had corrections, or days with no report, is likely to have more.
    const [correction, pause] = [Math.min(0.04, (corrections + 0.1) / (k + 30)), (pauses + 0.05) / (k + 15)];
    top += Math.abs(count);
    if (count < 0) {
      corrections++;
      logLikelihood += Math.log(correction / (-count * (1 + Math.log(top))));
      continue;
    }
    const variance = ll + noise + 0.02 / (expected + 1) ** 2;
    const sd = 0.85 * Math.sqrt(variance);
    const low = count === 0 ? -1e6 : (Math.log((count - 0.5) / gap + 1) - level) / sd;
    const high = (Math.log((count + 0.5) / gap + 1) - level) / sd;
    const chance = high < 0 ? tail(-high) - tail(-low) : tail(low) - tail(high);
    logLikelihood += Math.log((1 - correction - pause) * chance + (count === 0 ? pause : 1e-300));
    if (count === 0 && chance < pause) {
      pauses++;
      continue;
    }
    const miss = Math.log(count / gap + 1) - level;
    if (window < Infinity) misses[k] = miss * Math.exp(level);
    // A wild value moves the curve no further than one that is four sds off.
    const bounded = Math.max(variance, (Math.abs(miss) * Math.sqrt(variance)) / 4);
    level += (ll / bounded) * miss;
    slope += (ls / bounded) * miss;
    [ll, ls, ss] = [ll - (ll * ll) / bounded, ls - (ll * ls) / bounded, ss - (ls * ls) / bounded];
  }
  return logLikelihood;
}

function averaged(noises: Noise[], run: Run, first: number, doubt = 0): number {
  const all = noises.map((noise) => filtered(run, noise, first, doubt));
  const best = Math.max(...all);
  return best + Math.log(mean(all.map((own) => Math.exp(own - best))));
}

const afterFirst = (run: Run): Run => ({ ...run, values: run.values.slice(1), gaps: run.gaps.slice(1) });

const differenced = (run: Run): Run => ({ ...afterFirst(run), values: stepsOf(run.values) });

/** Counts on a curve that turns faster than they scatter are rare, but a sharp wave in a large place has them. */
function asCounts(run: Run, first: number, doubt = 0): number {
  const free = averaged(OF_COUNTS, { ...run, isDaily: false }, first, doubt);
  if (!run.isDaily || isPoisson(run.values)) return free;
  return Math.max(free - 0.1 * run.values.length, averaged(OF_COUNTS, run, first, doubt));
}

// Each is the log likelihood of all values but the first.

export function asNewCounts(run: Run): number {
  return asCounts(afterFirst(run), run.values[0] / run.gaps[0]);
}

/** The first total may hold one step or hundreds. */
export function asRunningTotals(run: Run): number {
  return asCounts(differenced(run), run.values[0] / 5, 4);
}

/** A smooth curve is as smooth when it is summed or differenced, so it says little of its kind. */
export function asFormula(run: Run): { daily: number; cumulative: number } {
  const steps = differenced(run);
  const [rises, smooth] = [steps.values.every((step) => step > 0), isSmooth(run.values)];
  const ofSteps = rises && smooth ? averaged(OF_FORMULAS, steps, run.values[0] / 5, 4) : -Infinity;
  const exact = smooth ? averaged(OF_FORMULAS, afterFirst(run), run.values[0]) : -Infinity;
  // Few people type a long series.
  const ofValues = Math.max(
    exact,
    averaged(OF_EXAMPLES, { ...afterFirst(run), isDaily: false }, run.values[0]) - 0.08 * steps.values.length,
  );
  return { daily: Math.max(ofValues, ofSteps - 0.2 * steps.values.length), cumulative: Math.max(ofValues, ofSteps) };
}

export function asLevels(run: Run): number {
  return averaged(OF_LEVELS, afterFirst(run), run.values[0]);
}

/** A rolling sum is a level whose people all stay for `window` steps. */
export function asRollingSums(run: Run, window: number): number {
  return averaged(
    OF_LEVELS.map((noise) => ({ ...noise, window })),
    afterFirst(run),
    run.values[0],
  );
}
