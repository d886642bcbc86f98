// Random numbers for runs that go side by side. The generator is SplitMix64 (Steele, Lea and Flood 2014), which can start a stream
// at no cost.

/* eslint-disable no-loss-of-precision -- In AssemblyScript these are integers of 64 bits. */
const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const MOST_COPIES = 32;
/** Each run has a key, from which any number of `uniformAt` follows at once, and the state of its other draws. */
const STATES = memory.data(16 * MOST_COPIES);
let current: usize = STATES + 8;
let turns: u64 = 0;

function mixed(z: u64): u64 {
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/** Starts a copy's streams from a key in two words, a run and a day, whatever was drawn before. */
export function startStream(copy: u32, high: u32, low: u32, run: u32, day: u32): void {
  const state = mixed(((u64(high) << 32) | u64(low)) + mixed(((u64(run) << 32) | u64(day)) + GOLDEN));
  store<u64>(STATES + 16 * copy, state);
  store<u64>(STATES + 16 * copy, ~state, 8);
  turns = 0;
}

/** The draws that follow are this copy's. */
export function useStream(copy: u32): void {
  current = STATES + 16 * copy + 8;
}

/** Between 0 and 1, and neither. */
function share(bits: u64): f64 {
  return f64(i64((bits >> 11) | 1)) * (f64.EPSILON / 2);
}

export function uniform(): f64 {
  const state = load<u64>(current) + GOLDEN;
  store<u64>(current, state);
  return inline.always(share(inline.always(mixed(state))));
}

/** Returns the first of so many turns. */
export function takeTurns(count: i32): u64 {
  return (turns += count) - count;
}

/** It does not matter which turns were used before, so scenarios that have parted still draw alike. */
export function uniformAt(copy: u32, turn: u64): f64 {
  return inline.always(share(inline.always(mixed(load<u64>(copy << 4, STATES) + GOLDEN * turn))));
}

/** The right edges of 256 layers of equal area under the exponential density (Marsaglia and Tsang 2000), from the widest. */
const EDGES = memory.data(8 * 257);
const TAIL: f64 = 7.69711747013105;

function layLayers(): void {
  const area = (TAIL + 1) * Math.exp(-TAIL);
  store<f64>(EDGES, TAIL + 1);
  for (let k = 1, edge = TAIL; k < 256; k++) {
    store<f64>(EDGES + 8 * k, edge);
    edge = -Math.log(area / edge + Math.exp(-edge));
  }
}

/** For the few points that do not lie under the next layer. */
function atEdge(layer: usize, x: f64): f64 {
  if (layer == EDGES) return TAIL - Math.log(uniform());
  const low = Math.exp(-load<f64>(layer));
  const height = low + uniform() * (Math.exp(-load<f64>(layer, 8)) - low);
  return height < Math.exp(-x) ? x : -Math.log(uniform());
}

/** Writes so many pairs of an exponential and a uniform number, of 32 bits each. */
export function drawEvents(out: usize, count: i32): void {
  if (load<f64>(EDGES) == 0) layLayers();
  let state = load<u64>(current);
  // Those at an edge take further numbers, from beyond these.
  store<u64>(current, state + GOLDEN * count);
  for (const end = out + 16 * count; out < end; out += 16) {
    const bits = inline.always(mixed((state += GOLDEN)));
    const layer = usize(bits & 255) << 3;
    const x = f64(i64(u32(bits) | 255)) * load<f64>(layer, EDGES) * (1.0 / 0x100000000);
    store<f64>(out, f64(i64(bits >> 32)) * (1.0 / 0x100000000), 8);
    store<f64>(out, x);
    if (x >= load<f64>(layer, EDGES + 8)) store<f64>(out, atEdge(EDGES + layer, x));
  }
}
