// The code of a day's end, for runs that only go forward.
import type { Region } from '../../numerics/assembly/assembly.js';
import type { Code } from '../../numerics/assembly/code.js';
import { load, ZERO, type Real } from '../../numerics/assembly/instructions.js';
import type { Output, Spot } from '../../numerics/formulas/evaluation.js';
import type { Shape, Term } from '../../numerics/formulas/terms.js';
import type { Workshop } from './engine.js';

export class DayEndCode {
  /** What the day before has handed on. It must be emptied before a run. */
  readonly carried: Region;

  constructor(private readonly workshop: Workshop) {
    const { layout, system } = workshop.compiled;
    const length = system.dayEnd.carried.reduce((sum, { before }) => sum + layout.count(before.shape), 0);
    this.carried = workshop.program.assembly.array(length);
  }

  /** Writes the outputs, which may rest on the day's totals and on earlier days. It then hands on, and empties the tallies. */
  write(code: Code, t: Real, outputs: Output[]): void {
    const { compiled, program, sums } = this.workshop;
    const { totals, carried } = compiled.system.dayEnd;
    const [kept, next] = [this.carried, program.assembly.array(this.carried.length)];
    const handed = program.inTurn(
      carried.map(({ before, after }): [Term, Shape] => [after, before.shape]),
      next.address,
    );
    const inputs = new Map<Term, Spot>([
      ...[...totals].map(([tally, term]): [Term, Spot] => [term, [sums.address, tally * compiled.cells]]),
      ...carried.map(({ before }, k): [Term, Spot] => [before, [kept.address, handed[k].to[1]]]),
    ]);
    program.write(code, { t, y: program.state.address, inputs }, [...outputs, ...handed]);
    code.inPairs(kept.length, (at) => code.store(at(kept.address), load(at(next.address))));
    code.inPairs(sums.length, (at) => code.store(at(sums.address), ZERO));
  }
}
