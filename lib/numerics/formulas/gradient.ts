// The code that takes slopes back through each part of a calculation, and at last to the unknowns on which its constants rest.
import type { Region } from '../assembly/assembly.js';
import type { Code } from '../assembly/code.js';
import { real, ZERO } from '../assembly/instructions.js';
import { slopesBack, type Seed } from './derivatives.js';
import type { Moment, Output, Spot } from './evaluation.js';
import type { Program } from './program.js';
import { CONSTANT, type Term, type Terms } from './terms.js';

/** Where the slope by a state or an input goes. */
export type Wanted = Pick<Output, 'to' | 'adds'> & { by: Term };

export class Gradient {
  /** The sum of the slopes by each constant, over all parts so far. */
  private readonly sums = new Map<Term, Region>();

  /** The `unknowns` are data. */
  constructor(
    private readonly program: Program,
    private readonly terms: Terms,
    private readonly unknowns: Term[],
  ) {}

  private sumOf(constant: Term): Spot {
    if (!this.sums.has(constant)) this.sums.set(constant, this.program.arrayOf(constant.shape));
    return [(this.sums.get(constant) as Region).address, 0];
  }

  /** What a part must write on its way back. */
  outputs(seeds: Seed[], wanted: Wanted[]): Output[] {
    const sources = new Set([...this.unknowns, ...wanted.map(({ by }) => by)]);
    const slopes = slopesBack(
      this.terms,
      seeds,
      (term) => sources.has(term),
      ({ op, varies }) => varies === CONSTANT || op === 'entry',
    );
    const own = wanted.flatMap(({ by, to, adds }) =>
      adds && !slopes.has(by) ? [] : { term: slopes.get(by) ?? this.terms.number(0), shape: by.shape, to, adds },
    );
    const summed = [...slopes].flatMap(([by, term]): Output | [] => {
      if (by.op === 'entry') return { term, shape: by.shape, to: this.sumOf(by.args[0]), adds: true, entry: by };
      return by.varies === CONSTANT ? { term, shape: by.shape, to: this.sumOf(by), adds: true } : [];
    });
    return [...own, ...summed];
  }

  /** After all parts: writes the slopes by the unknowns, one after another, with those of `direct` added. */
  writeResult(code: Code, direct: Term, out: Region): void {
    const { terms, unknowns, program } = this;
    const inputs = new Map<Term, Spot>();
    const seeds = [...this.sums].map(([term, { address }]): Seed => {
      const slope = terms.input(term.shape);
      inputs.set(slope, [address, 0]);
      return { term, shape: term.shape, slope };
    });
    seeds.push({ term: direct, shape: terms.scalar, slope: terms.number(1) });
    const slopes = slopesBack(
      terms,
      seeds,
      (term) => unknowns.includes(term),
      () => false,
    );
    const moment: Moment = { t: real.of(0), y: 0, inputs };
    program.write(
      code,
      moment,
      program.inTurn(
        unknowns.map((by) => [slopes.get(by) ?? terms.number(0), by.shape]),
        out.address,
      ),
    );
  }

  /** Before any part. It empties the `others` too. */
  writeReset(code: Code, others: Region[]): void {
    for (const { address, length } of [...this.sums.values(), ...others])
      code.inPairs(length, (at) => code.store(at(address), ZERO));
  }
}
