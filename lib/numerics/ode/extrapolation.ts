// For stiff equations: the linearly implicit Euler method, extrapolated to steps of no length (Deuflhard 1985). It stays right
// with a rough Jacobian, so a large system needs only that within each place of its blocks.
import { LuDecomposition, Matrix } from 'ml-matrix';
import type { Method, OdeSystem, Workings } from './system.js';

const ORDER = 6;
/** Up to so many states, the Jacobian is the whole one. */
const MOST_DENSE = 120;

export class Extrapolation implements Method {
  readonly order = ORDER;
  readonly cost: number;
  length = 0.01;
  /** The Jacobian has a square of so many rows for each of the places. */
  private readonly rows: number;
  private readonly places: number;
  private readonly jacobians: Matrix[];
  private readonly table: Float64Array[];
  private readonly base: Float64Array;
  private readonly slope: Float64Array;
  private readonly next: Float64Array;
  private hasJacobian = false;

  constructor(
    private readonly system: OdeSystem,
    private readonly workings: Workings,
  ) {
    const { size, tallies, blocks } = system;
    const rows = (this.rows = size <= MOST_DENSE ? size : blocks);
    this.places = size / rows;
    this.jacobians = Array.from({ length: this.places }, () => new Matrix(rows, rows));
    [this.base, this.slope, this.next, ...this.table] = Array.from(
      { length: 3 + ORDER },
      () => new Float64Array(size + tallies),
    );
    this.cost = ORDER * (ORDER + 1) + rows + (ORDER * rows * rows) / 10;
  }

  /** Returns whether the slopes make sense. */
  private slopeAt(t: number, y: Float64Array, out: Float64Array): boolean {
    const { trial, next } = this.workings;
    for (let i = 0; i < trial.length; i++) trial.values[i] = Math.max(0, y[i]);
    const sense = this.system.slopes.run(t, trial.address, next.address);
    out.set(next.values);
    return sense === 1;
  }

  private differentiate(t: number, y: Float64Array): boolean {
    const { system, places, rows, base, slope, jacobians } = this;
    if (!this.slopeAt(t, y, base)) return false;
    const moved = y.slice();
    const least = 1e-8 * y.reduce((most, value) => Math.max(most, value), 1e-80);
    for (let column = 0; column < rows; column++) {
      const start = column * places;
      // The same for all places, as each slope then shows what its own and its neighbours' states do together.
      const by = 1e-7 * y.subarray(start, start + places).reduce((most, value) => Math.max(most, value), least);
      for (let place = 0; place < places; place++) moved[start + place] += by;
      this.slopeAt(t, moved, slope);
      for (let i = 0; i < system.size; i++)
        jacobians[i % places].set(Math.floor(i / places), column, (slope[i] - base[i]) / by || 0);
      moved.set(y.subarray(start, start + places), start);
    }
    return true;
  }

  /** The step in `parts` parts. */
  private euler(t: number, length: number, parts: number, y: Float64Array, next: Float64Array): boolean {
    const { system, places, rows, slope } = this;
    const h = length / parts;
    const factors = this.jacobians.map((own) => new LuDecomposition(Matrix.eye(rows).sub(Matrix.mul(own, h))));
    if (factors.some((own) => own.isSingular())) return false;
    const side = new Matrix(rows, 1);
    next.fill(0).set(y);
    for (let part = 1; part <= parts; part++) {
      if (!this.slopeAt(t + part * h, next, slope)) return false;
      factors.forEach((own, place) => {
        for (let row = 0; row < rows; row++) side.set(row, 0, h * slope[row * places + place]);
        const change = own.solve(side);
        for (let row = 0; row < rows; row++) next[row * places + place] += change.get(row, 0);
      });
      if (!this.slopeAt(t + part * h, next, slope)) return false;
      for (let i = system.size; i < next.length; i++) next[i] += h * slope[i];
    }
    return true;
  }

  attempt(t: number, length: number): number {
    const { table, system, next, workings } = this;
    const y = workings.state.values;
    if (!(this.hasJacobian ||= this.differentiate(t, y))) return NaN;
    for (let parts = 1; parts <= ORDER; parts++) {
      if (!this.euler(t, length, parts, y, next)) return NaN;
      for (let k = 1; k <= parts; k++) {
        const row = table[k - 1];
        for (let i = 0; i < next.length; i++) {
          const coarser = row[i];
          row[i] = next[i];
          if (k < parts) next[i] += ((next[i] - coarser) * (parts - k)) / k;
        }
      }
    }
    workings.next.values.set(next);
    const [{ relative }, absolute] = [workings, workings.absolute.values];
    let worst = 0;
    for (let i = 0; i < next.length; i++) {
      const allowed = absolute[i] + relative * Math.max(i < system.size ? y[i] : 0, Math.abs(next[i]));
      worst = Math.max(worst, Math.abs(next[i] - table[ORDER - 2][i]) / allowed);
    }
    return worst;
  }

  accept(): void {
    this.forget();
  }

  forget(): void {
    this.hasJacobian = false;
  }
}
