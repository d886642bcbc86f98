// The law `as-coded`: how agents move in the authors' program (github.com/alexthe2/wicsie, commit c3bc387). Each day an
// agent does the first of these that applies:
//
//   1. At sea, it goes home.
//   2. While its wait lasts, it repeats its last step.
//   3. If its cell passes the test, it draws a move: a long jump, which is not made; the way home; or a step and a wait.
//   4. It drifts.
//
// Where a departure is switched off, the text's rule holds instead. simd/as-coded.ts makes the moves, from the tables
// and settings of this file.
import { chanceOf } from './counter-random.js';
import { stepLength, waitHours } from './laws.js';
import { MAX_WAIT, STIRRED, type Lattice, type Setup } from './layout.js';
import { departs, DRIFT_KM } from './scenario.js';
import * as At from './simd/addresses.js';
import { angleOf, type Workspace } from './workspace.js';

/**
 * The program asks that the share of infectious in a cell be between 0 and 1, but divides the other way round. So only
 * a lone agent passes, or a cell that is all infectious.
 */
export function mayStart(living: number, infectious: number): boolean {
  return living <= Math.max(infectious, 1);
}

/**
 * A law's quantiles as whole numbers, for 2²⁰ lots. One entry serves 256 lots, but each lot of the long tail, which
 * carries the outbreak over the sea, has its own.
 */
function fillQuantiles(table: Int32Array, exceeded: (share: number) => number): void {
  for (let k = 0; k < table.length; k++) {
    const inTail = k - At.COMMON_QUANTILES;
    const share = inTail < 0 ? (k + 0.5) / At.COMMON_QUANTILES : (inTail + 0.5) / 2 ** 20;
    table[k] = Math.min(2 ** 29, Math.round(exceeded(share)));
  }
}

export function prepareAsCoded({ scenario: { movement }, map }: Setup, lattice: Lattice, space: Workspace): void {
  const { bits, unitKm, cells, columns, stride } = lattice;
  const { set, view, setCompass } = space;
  const { longJumpChance: jump, returnHomeChance: home } = movement;
  const [jumps, repeats] = [!departs(movement, 'no-jumps'), departs(movement, 'repeated-steps')];
  set(At.JUMPS, +jumps, +repeats, +departs(movement, 'wrapped-edges'), +departs(movement, 'home-from-sea'));
  set(At.JUMP_BELOW, chanceOf(jump));
  // The program draws the way home among those who drew no jump.
  set(At.HOME_BELOW, chanceOf(jump + (jumps ? 1 : 1 - jump) * home));

  const both = (half: number): number => half | (half << 16);
  const reach = departs(movement, 'drift') ? DRIFT_KM / unitKm : 0;
  // As many binary places as a signed half word has room for.
  const places = Math.min(14, Math.floor(Math.log2(32767 / reach)));
  set(At.DRIFT, both(Math.round(reach * 2 ** places)), both(2 ** (15 - places)));
  set(At.CELL_MASK, ~both((1 << bits) - 1), MAX_WAIT << At.WAIT_SHIFT, STIRRED);

  const quantiles = At.COMMON_QUANTILES + At.TAIL_QUANTILES;
  fillQuantiles(view(At.LENGTHS, quantiles), (share) => stepLength(movement, share) / unitKm);
  // In days after that of the move.
  fillQuantiles(view(At.WAITS, quantiles), (share) =>
    Math.min(MAX_WAIT, Math.ceil(waitHours(movement, share) / 24) - (repeats ? 0 : 1)),
  );
  setCompass((direction) => Math.sin(angleOf(direction)));
  const countries = view(At.COUNTRIES, cells);
  for (let row = 0; row < map.rows; row++)
    countries.set(map.country.subarray(row * columns, (row + 1) * columns), row * stride);
}
