// How many people leave each of many states in one step. Most such draws give 0 and are soon done. The others are made four at a
// time, by adding up the chances of 0, 1, 2 and so on, so that they share one branch that the processor cannot foresee.
import { binomial } from './draws';
import { expm1Near, expWithin } from './exponentials';
import { takeTurns, uniformAt, useStream } from './streams';

/** Beyond this mean, rejection is faster. */
const LARGEST_MEAN: f64 = 60;
const LARGEST_HAZARD: f64 = 0.7;
const MOST_TERMS = 256;
const RECIPROCALS = memory.data(8 * MOST_TERMS);

/** So many states are looked at together. Those that may lose somebody are listed in these columns. */
const AT_A_TIME = 64;
const UNIFORM = memory.data(8 * (AT_A_TIME + 4), 16);
const PEOPLE = memory.data(8 * (AT_A_TIME + 4), 16);
const HAZARD = memory.data(8 * (AT_A_TIME + 4), 16);
const RESULT = memory.data(8 * (AT_A_TIME + 4), 16);

/** A bit for each of those states whose draw is too large for the list, and which keeps its hazard. */
let large: u64 = 0;

/** Puts the chance that nobody leaves in place of the hazard, and makes the odds of leaving, which it returns. */
function prepare(at: usize): v128 {
  const hazard = v128.load(at, HAZARD);
  const none = inline.always(expWithin(f64x2.neg(f64x2.mul(v128.load(at, PEOPLE), hazard))));
  // A little more, so that rounding cannot keep the sum of all chances below the number that was drawn.
  v128.store(at, f64x2.mul(none, f64x2.splat(1 + 1e-9)), HAZARD);
  const half = inline.always(expm1Near(f64x2.mul(hazard, f64x2.splat(0.5))));
  return f64x2.add(f64x2.add(half, half), f64x2.mul(half, half));
}

function give(at: usize, counts: v128): void {
  store<f64>(load<usize>(at, RESULT), f64(i32x4.extract_lane(counts, 0)));
  store<f64>(load<usize>(at, RESULT + 8), f64(i32x4.extract_lane(counts, 2)));
}

function invert(end: usize): void {
  // The last four are filled up with draws from nobody.
  for (let at = end; at & 31; at += 8) {
    store<f64>(at, 0, UNIFORM);
    store<f64>(at, 0, PEOPLE);
    store<f64>(at, 0, HAZARD);
    store<usize>(at, UNIFORM, RESULT);
  }
  for (let at: usize = 0; at < end; at += 32) {
    const oddsA = inline.always(prepare(at));
    const oddsB = inline.always(prepare(at + 16));
    let chanceA = v128.load(at, HAZARD);
    let chanceB = v128.load(at, HAZARD + 16);
    let factorA = f64x2.mul(oddsA, v128.load(at, PEOPLE));
    let factorB = f64x2.mul(oddsB, v128.load(at, PEOPLE + 16));
    let restA = v128.load(at, UNIFORM);
    let restB = v128.load(at, UNIFORM + 16);
    let countA = i64x2.splat(0);
    let countB = countA;
    for (let term: usize = 0; term < 8 * MOST_TERMS; term += 16) {
      // Two terms at a time. A rest that has turned negative stays so.
      const first = v128.load64_splat(term, RECIPROCALS);
      const second = v128.load64_splat(term, RECIPROCALS + 8);
      const nextA = f64x2.mul(chanceA, f64x2.mul(factorA, first));
      const nextB = f64x2.mul(chanceB, f64x2.mul(factorB, first));
      countA = i64x2.sub(countA, f64x2.lt(chanceA, restA));
      countB = i64x2.sub(countB, f64x2.lt(chanceB, restB));
      restA = f64x2.sub(restA, chanceA);
      restB = f64x2.sub(restB, chanceB);
      const moreA = f64x2.lt(nextA, restA);
      const moreB = f64x2.lt(nextB, restB);
      if (!v128.any_true(v128.or(moreA, moreB))) break;
      countA = i64x2.sub(countA, moreA);
      countB = i64x2.sub(countB, moreB);
      restA = f64x2.sub(restA, nextA);
      restB = f64x2.sub(restB, nextB);
      factorA = f64x2.sub(factorA, oddsA);
      factorB = f64x2.sub(factorB, oddsB);
      chanceA = f64x2.mul(nextA, f64x2.mul(factorA, second));
      chanceB = f64x2.mul(nextB, f64x2.mul(factorB, second));
      factorA = f64x2.sub(factorA, oddsA);
      factorB = f64x2.sub(factorB, oddsB);
    }
    inline.always(give(at, countA));
    inline.always(give(at + 16, countB));
  }
}

/** Returns the end of the list. */
function list(people: usize, hazards: usize, from: i32, to: i32, copies: i32, turn: u64): usize {
  const mask = copies - 1;
  const shift = ctz(copies);
  let at: usize = 0;
  let marks: u64 = 0;
  for (let k = from; k < to; k++) {
    const result = hazards + 8 * k;
    const n = load<f64>(people + 8 * k);
    const hazard = load<f64>(result);
    const mean = n * hazard;
    store<u64>(result, 0);
    if (!(mean > 0)) continue;
    if (mean > LARGEST_MEAN || hazard > LARGEST_HAZARD) {
      store<f64>(result, hazard);
      marks |= u64(1) << (k - from);
      continue;
    }
    const u = inline.always(uniformAt(k & mask, turn + (k >> shift)));
    store<f64>(at, u, UNIFORM);
    store<f64>(at, n, PEOPLE);
    store<f64>(at, hazard, HAZARD);
    store<usize>(at, result, RESULT);
    at += usize(u + mean > 1) << 3;
  }
  large = marks;
  return at;
}

/**
 * Replaces each of `count` hazards by the number who leave, of the people at the same place, if each does so with the probability
 * 1 − exp(−hazard). The places belong to the copies in turn, whose number is a power of 2.
 */
export function drawLeavers(people: usize, hazards: usize, count: i32, copies: i32): void {
  if (load<f64>(RECIPROCALS) == 0) for (let k = 0; k < MOST_TERMS; k++) store<f64>(RECIPROCALS + 8 * k, 1 / f64(k + 1));
  const turn = takeTurns(count >> ctz(copies));
  for (let from = 0; from < count; from += AT_A_TIME) {
    invert(list(people, hazards, from, min(from + AT_A_TIME, count), copies, turn));
    for (; large; large &= large - 1) {
      const k = from + i32(ctz(large));
      useStream(k & (copies - 1));
      store<f64>(hazards + 8 * k, binomial(load<f64>(people + 8 * k), -Math.expm1(-load<f64>(hazards + 8 * k))));
    }
  }
}
