// How many people leave each of many states in one step. Most such draws give 0 and are soon done. The others are made four at a
// time, by adding up the chances of 0, 1, 2 and so on, so that they share one branch that the processor cannot foresee.
import { binomial } from './draws';
import { expm1Near, expWithin } from './exponentials';
import { uniformInStep, useStream } from './streams';

/** Beyond this mean, rejection is faster. */
const LARGEST_MEAN: f64 = 60;
const MOST_TERMS = 255;
const WAITING = 64;
const COLUMN = 8 * (WAITING + 4);
/** For each draw that waits: its uniform number, its people, its hazard, and the address of its result. */
const LIST = memory.data(4 * COLUMN, 16);
const RECIPROCALS = memory.data(8 * MOST_TERMS);

function chanceOfNone(at: usize): v128 {
  const chance = inline.always(expWithin(f64x2.neg(f64x2.mul(v128.load(at, COLUMN), v128.load(at, 2 * COLUMN)))));
  // A little more, so that rounding cannot keep the sum of all chances below the number that was drawn.
  return f64x2.mul(chance, f64x2.splat(1 + 1e-9));
}

function give(at: usize, counts: v128): void {
  store<f64>(load<usize>(at, 3 * COLUMN), f64(i64x2.extract_lane(counts, 0)));
  store<f64>(load<usize>(at, 3 * COLUMN + 8), f64(i64x2.extract_lane(counts, 1)));
}

function invert(end: usize): void {
  if (load<f64>(RECIPROCALS) == 0) for (let k = 0; k < MOST_TERMS; k++) store<f64>(RECIPROCALS + 8 * k, 1 / f64(k + 1));
  // The last four are filled up with draws from nobody.
  for (let at = end; at < end + 24; at += 8) {
    store<f64>(at, 0);
    store<f64>(at, 0, COLUMN);
    store<f64>(at, 0, 2 * COLUMN);
    store<usize>(at, end, 3 * COLUMN);
  }
  for (let at = LIST; at < end; at += 32) {
    const oddsA = inline.always(expm1Near(v128.load(at, 2 * COLUMN)));
    const oddsB = inline.always(expm1Near(v128.load(at + 16, 2 * COLUMN)));
    let chanceA = inline.always(chanceOfNone(at));
    let chanceB = inline.always(chanceOfNone(at + 16));
    let factorA = f64x2.mul(oddsA, v128.load(at, COLUMN));
    let factorB = f64x2.mul(oddsB, v128.load(at + 16, COLUMN));
    let restA = v128.load(at);
    let restB = v128.load(at + 16);
    let countA = i64x2.splat(0);
    let countB = countA;
    for (let term = RECIPROCALS; term < RECIPROCALS + 8 * MOST_TERMS; term += 8) {
      const moreA = f64x2.lt(chanceA, restA);
      const moreB = f64x2.lt(chanceB, restB);
      if (!v128.any_true(v128.or(moreA, moreB))) break;
      const reciprocal = v128.load64_splat(term);
      countA = i64x2.sub(countA, moreA);
      countB = i64x2.sub(countB, moreB);
      // Both are 0 from here on in a draw that is over.
      restA = v128.and(f64x2.sub(restA, chanceA), moreA);
      restB = v128.and(f64x2.sub(restB, chanceB), moreB);
      chanceA = f64x2.mul(chanceA, v128.and(f64x2.mul(factorA, reciprocal), moreA));
      chanceB = f64x2.mul(chanceB, v128.and(f64x2.mul(factorB, reciprocal), moreB));
      factorA = f64x2.sub(factorA, oddsA);
      factorB = f64x2.sub(factorB, oddsB);
    }
    inline.always(give(at, countA));
    inline.always(give(at + 16, countB));
  }
}

/**
 * Replaces each of `count` hazards by the number who leave, of the people at the same place, if each does so with the probability
 * 1 − exp(−hazard). The places belong to the copies in turn, whose number is a power of 2.
 */
export function drawLeavers(people: usize, hazards: usize, count: i32, copies: i32): void {
  let at = LIST;
  for (let k = 0; k < count; k++, people += 8, hazards += 8) {
    const n = load<f64>(people);
    const hazard = load<f64>(hazards);
    const mean = n * hazard;
    const u = inline.always(uniformInStep(k & (copies - 1)));
    if (i32(mean < LARGEST_MEAN) & i32(hazard <= 1)) {
      store<f64>(hazards, 0);
      store<f64>(at, u);
      store<f64>(at, n, COLUMN);
      store<f64>(at, hazard, 2 * COLUMN);
      store<usize>(at, hazards, 3 * COLUMN);
      at += usize(u > 1 - mean) << 3;
      if (at < LIST + 8 * WAITING) continue;
      invert(at);
      at = LIST;
    } else {
      useStream(k & (copies - 1));
      store<f64>(hazards, n > 0 ? binomial(n, -Math.expm1(-hazard)) : 0);
    }
  }
  if (at > LIST) invert(at);
}
