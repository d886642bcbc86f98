// Writes down a run day by day, and hands it over series by series.
import type { Region, Routine } from '../../numerics/assembly/assembly.js';
import { load, ZERO } from '../../numerics/assembly/instructions.js';
import { SAME, type Shape, type Term } from '../../numerics/formulas/terms.js';
import type { Compiled } from './compiled.js';
import type { Workshop } from './engine.js';
import type { Quantity } from './simulation.js';
import { membersOf, seriesName } from './strata.js';

/** So many days are turned round together, as writing one value to each of many series is slow. */
const ROWS = 32;

export function quantitiesOf({ system: { strata, terms, compartments, tallied }, shown }: Compiled): Quantity[] {
  const endings = new Map<string, string[]>();
  const quantity = (name: string, kind: Quantity['kind'], shape = terms.full): Quantity => {
    const own = endings.get(shape.join()) ?? membersOf(strata, shape).map((members) => seriesName('', members));
    endings.set(shape.join(), own);
    const over = strata.flatMap((stratum, k) => (shape[k] === SAME ? [] : stratum.name));
    return { name, kind, over, series: own.map((ending) => name + ending) };
  };
  return [
    ...compartments.map(({ name }) => quantity(name, 'compartment')),
    ...tallied.map((name) => quantity(name, 'flow')),
    ...shown.map(({ name, term }) => quantity(name, 'definition', term.shape)),
  ];
}

export class Recorder {
  private readonly rows: Region;
  /** Odd in cache lines, so that the rows do not evict each other. */
  private readonly width: number;
  private readonly writing: Routine;
  private readonly firstTally: number;
  private readonly tallies: number;

  constructor(
    { compiled, program, sums }: Workshop,
    private readonly series: number,
    private readonly days: number,
  ) {
    const { terms, compartments, scope } = compiled.system;
    this.width = series < 64 ? series : 8 * (Math.ceil(series / 8) | 1);
    this.rows = program.assembly.array(this.width * Math.min(ROWS, days + 1));
    [this.firstTally, this.tallies] = [compartments.length * compiled.cells, sums.length];
    const people = compartments.map(({ name }): [Term, Shape] => [scope.named(name), terms.full]);
    const shown = compiled.shown.map(({ term }): [Term, Shape] => [term, term.shape]);
    this.writing = program.assembly.define(['real', 'whole'], (code, t, row) => {
      program.writeAll(code, t, people, row);
      code.inPairs(sums.length, (at) => {
        code.store(at(row, this.firstTally), load(at(sums.address)));
        code.store(at(sums.address), ZERO);
      });
      program.writeAll(code, t, shown, row, this.firstTally + sums.length);
    });
  }

  /** Empties the tallies. By the last day, `out` has each series from `start` on, with `days + 1` values each. */
  record(day: number, out: Float64Array, start: number): void {
    const { width, series, days } = this;
    const row = day % ROWS;
    this.writing.run(day, this.rows.address + 8 * row * width);
    if (row < ROWS - 1 && day < days) return;
    const rows = this.rows.values;
    if (day === row) for (let k = 0; k < this.tallies; k++) rows[this.firstTally + k] = NaN;
    for (let own = 0, at = start + day - row; own < series; own++, at += days + 1)
      for (let k = 0, from = own; k <= row; k++, from += width) out[at + k] = rows[from];
  }
}
