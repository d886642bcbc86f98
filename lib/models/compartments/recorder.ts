// Writes down a run day by day, and hands it over series by series.
import type { Region, Routine } from '../../numerics/assembly/assembly.js';
import { load } from '../../numerics/assembly/instructions.js';
import { BY_MEMBER, SAME, type Shape, type Term } from '../../numerics/formulas/terms.js';
import type { Compiled } from './compiled.js';
import { DayEndCode } from './day-end.js';
import type { Workshop } from './engine.js';
import type { Quantity } from './simulation.js';
import { membersOf, seriesName } from './strata.js';

/** So many days are turned round together, as writing one value to each of many series is slow. */
const ROWS = 32;

export function quantitiesOf({
  system: { strata, terms, compartments, tallied, dayEnd },
  shown,
}: Compiled): Quantity[] {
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
    ...dayEnd.values.map(({ name, isLevel }) => quantity(name, isLevel ? 'compartment' : 'flow')),
  ];
}

export class Recorder {
  private readonly rows: Region;
  /** Odd in cache lines, so that the rows do not evict each other. */
  private readonly width: number;
  private readonly dayEnd: DayEndCode;
  private readonly writing: Routine;
  /** Those of one run. */
  private readonly series: number;
  private readonly firstTally: number;

  constructor(private readonly workshop: Workshop) {
    const { compiled, program, sums, copies } = workshop;
    const { terms, compartments, dayEnd } = compiled.system;
    this.firstTally = compartments.length * compiled.cells;
    const people = compartments.map(({ blocks }): [Term, Shape] => [
      terms.sum(blocks.map((own) => terms.state(own))),
      terms.full,
    ]);
    const shown = [...compiled.shown, ...dayEnd.values].map(({ term }): [Term, Shape] => [
      term,
      copies > 1 ? term.shape.with(-1, BY_MEMBER) : term.shape,
    ]);
    const values = [...people, ...shown].reduce((sum, [, shape]) => sum + compiled.layout.count(shape), sums.length);
    [this.series, this.width] = [values / copies, 8 * (Math.ceil(values / 8) | 1)];
    this.rows = program.assembly.array(this.width * ROWS);
    this.dayEnd = new DayEndCode(workshop);
    this.writing = program.assembly.define(['real', 'whole'], (code, t, row) => {
      code.inPairs(sums.length, (at) => code.store(at(row, this.firstTally), load(at(sums.address))));
      this.dayEnd.write(code, t, [
        ...program.inTurn(people, row),
        ...program.inTurn(shown, row, this.firstTally + sums.length),
      ]);
    });
  }

  /** Empties the tallies. By the last day, `out` has the first `runs` of the copies from `start` on, series after series. */
  record(day: number, days: number, out: Float64Array, start: number, runs: number): void {
    const row = day % ROWS;
    if (day === 0) this.dayEnd.carried.values.fill(0);
    this.writing.run(day, this.rows.address + 8 * row * this.width);
    if (day === 0) this.rows.values.fill(NaN, this.firstTally, this.firstTally + this.workshop.sums.length);
    if (row === ROWS - 1 || day === days) this.handOver(row + 1, days, out, start + day - row, runs);
  }

  private handOver(count: number, days: number, out: Float64Array, at: number, runs: number): void {
    const { width, series } = this;
    const [rows, { copies }] = [this.rows.values, this.workshop];
    for (let copy = 0; copy < runs; copy++)
      for (let own = 0; own < series; own++, at += days + 1)
        for (let k = at, from = own * copies + copy; k < at + count; k++, from += width) out[k] = rows[from];
  }
}
