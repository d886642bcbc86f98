// The code of each part of a model's likelihood, forward and backward: its first state, a step, a pulse, and the end of a day.
import type { Compiled } from '../../models/compartments/compiled.js';
import { writeSlopes } from '../../models/compartments/slopes.js';
import { NONE, type Pulse } from '../../models/compartments/system.js';
import type { Region, Routine } from '../../numerics/assembly/assembly.js';
import type { Code } from '../../numerics/assembly/code.js';
import { load, pair, real, ZERO, type Whole } from '../../numerics/assembly/instructions.js';
import type { Seed } from '../../numerics/formulas/derivatives.js';
import type { Output, Spot } from '../../numerics/formulas/evaluation.js';
import { Gradient, type Wanted } from '../../numerics/formulas/gradient.js';
import { TOO_MANY } from '../../numerics/formulas/operations.js';
import type { Program } from '../../numerics/formulas/program.js';
import type { Shape, Term } from '../../numerics/formulas/terms.js';
import { backwardStep, forwardStep } from '../../numerics/ode/fixed-steps.js';
import type { Problem } from './problem.js';
import { reportRoots } from './streams.js';

type Root = [Term, Shape];

export interface Both {
  forward: Routine;
  backward: Routine;
}

/** A routine takes a time and addresses on the tape: that of its state, and those of the day's totals and of what is carried. */
export class Passes {
  /** The lengths of a day's totals, of what it hands on, and of its report. */
  readonly lengths: Record<'totals' | 'carried' | 'report', number>;
  readonly first: Both;
  /** They also take the step's length, after the time. */
  readonly step: Both;
  readonly pulses: Both[];
  /** Going backward, it also adds the day's log-likelihood to `sum`. */
  readonly dayEnd: Both;
  /** As the end of a day, with a further address to which it writes each stream's log-likelihood and arguments. */
  readonly report: Routine;
  /** Returns the highest sum of the rates out of any state. */
  readonly fastest: Routine;
  /** The two ends of the way back. The last writes `gradient`. */
  readonly reset: Routine;
  readonly result: Routine;
  readonly sum: Region;
  readonly gradient: Region;
  private readonly compiled: Compiled;
  private readonly chain: Gradient;
  /** The tallies that anything rests on. */
  private readonly tallies: number[];
  /** The slopes of the log-likelihood so far: by the states, by the day's totals, and by what is carried. */
  private readonly slopes: Region;
  private readonly spare: Region;

  constructor(
    private readonly program: Program,
    private readonly problem: Problem,
    dimension: number,
  ) {
    const { compiled, estimated, streams, logPrior } = problem;
    const [{ assembly }, { terms, dayEnd, compartments, pulses }] = [program, compiled.system];
    const count = (shapes: Shape[]): number => shapes.reduce((sum, shape) => sum + compiled.layout.count(shape), 0);
    this.compiled = compiled;
    this.chain = new Gradient(
      program,
      terms,
      estimated.flatMap(({ unknowns }) => unknowns),
    );
    this.tallies = [...dayEnd.totals.keys()];
    this.lengths = {
      totals: this.tallies.length * compiled.cells,
      carried: count(dayEnd.carried.map(({ before }) => before.shape)),
      report: count(reportRoots(streams).map(([, shape]) => shape)),
    };
    const all = compiled.size + this.lengths.totals + this.lengths.carried;
    [this.slopes, this.spare, this.sum, this.gradient] = [all, all, 1, dimension].map((length) =>
      assembly.array(length),
    );

    const first = this.states().map(([, shape], block): Root => [
      compartments.find(({ blocks }) => blocks[0] === block)?.first ?? terms.number(0),
      shape,
    ]);
    this.first = {
      forward: assembly.define(['whole'], (code, y) =>
        program.write(code, { t: real.of(0), y }, program.inTurn(first, y)),
      ),
      backward: assembly.define([], (code) => this.writeBack(code, real.of(0), 0, first, this.slopes, [])),
    };
    this.step = this.stepping();
    this.pulses = pulses.map((pulse) => this.pulsing(pulse));
    const handed = dayEnd.carried.map(({ before, after }): Root => [after, before.shape]);
    const ending = (code: Code, [t, y, totals, carried]: string[], outputs: Output[]): void =>
      program.write(code, { t, y, inputs: this.dayInputs(totals, carried) }, [
        ...program.inTurn(handed, carried, this.lengths.carried),
        ...outputs,
      ]);
    this.dayEnd = {
      forward: assembly.define(['real', 'whole', 'whole', 'whole'], (code, ...args) => ending(code, args, [])),
      backward: assembly.define(['real', 'whole', 'whole', 'whole'], (code, ...args) =>
        this.writeDayBack(code, args, handed),
      ),
    };
    this.report = assembly.define(['real', 'whole', 'whole', 'whole', 'whole'], (code, ...args) =>
      ending(code, args, program.inTurn(reportRoots(streams), args[4])),
    );
    this.fastest = assembly.define(['real', 'whole'], (code, t, y) => this.writeFastest(code, t, y));
    this.reset = assembly.define([], (code) => this.chain.writeReset(code, [this.slopes, this.sum]));
    this.result = assembly.define([], (code) => this.chain.writeResult(code, logPrior, this.gradient));
  }

  private writeFastest(code: Code, t: string, y: Whole): string {
    const [{ compiled, program }, most] = [this, code.variable('pair', ZERO)];
    program.evaluate(code, { t, y }, (loop) =>
      loop(compiled.system.terms.full, (_, value) => {
        for (const rate of compiled.leaving.map(value))
          code.set(most, pair.greater(most, pair.and(pair.less(rate, program.assembly.number(TOO_MANY)), rate)));
      }),
    );
    return real.max(pair.first(most), pair.second(most));
  }

  private states(): Root[] {
    const { terms, blocks } = this.compiled.system;
    return Array.from({ length: blocks }, (_, block) => [terms.state(block), terms.full]);
  }

  private placed(roots: Root[], start: number | Whole, skipped = 0): Wanted[] {
    return this.program.inTurn(roots, start, skipped).map(({ term, to }) => ({ by: term, to }));
  }

  private dayInputs(totals: Whole, carried: Whole): Map<Term, Spot> {
    const [ofTotals, ofCarried] = this.dayRoots();
    return new Map(
      [...this.placed(ofTotals, totals), ...this.placed(ofCarried, carried)].map(({ by, to }) => [by, to]),
    );
  }

  private dayRoots(): Root[][] {
    const { totals, carried } = this.compiled.system.dayEnd;
    return [[...totals.values()], carried.map(({ before }) => before)].map((own) =>
      own.map((term) => [term, term.shape]),
    );
  }

  /** The slopes by the `results` lie in turn in the array `from`. Returns them as seeds, and notes their places in `inputs`. */
  private seedsOf(results: Root[], from: Region, inputs: Map<Term, Spot>, skipped = 0): Seed[] {
    return this.program.inTurn(results, from.address, skipped).map(({ term, shape, to }) => {
      const slope = this.compiled.system.terms.input(shape);
      inputs.set(slope, to);
      return { term, shape, slope };
    });
  }

  private writeBack(code: Code, t: string, y: number | Whole, results: Root[], from: Region, wanted: Wanted[]): void {
    const inputs = new Map<Term, Spot>();
    this.program.write(code, { t, y, inputs }, this.chain.outputs(this.seedsOf(results, from, inputs), wanted));
  }

  private copy(code: Code, from: Region, to: Region, skipped: number, length: number): void {
    code.inPairs(length, (at) => code.store(at(to.address, skipped), load(at(from.address, skipped))));
  }

  private stepping(): Both {
    const { compiled, program, tallies } = this;
    const [{ assembly }, { size, system }, all] = [program, compiled, compiled.slopes()];
    const slopes = [...all.slice(0, system.blocks), ...tallies.map((tally) => all[system.blocks + tally])];
    const equations = {
      assembly,
      size,
      tallies: this.lengths.totals,
      slopes: assembly.define(['real', 'whole', 'whole'], (code, t, y, out) =>
        code.returnWhen(writeSlopes({ compiled, program }, code, { t, y }, out, slopes), real.of(1)),
      ),
    };
    const seeds = assembly.array(size + equations.tallies);
    const back = assembly.define(['real', 'whole', 'whole'], (code, t, y, out) =>
      this.writeBack(
        code,
        t,
        y,
        slopes.map((term) => [term, system.terms.full]),
        seeds,
        this.placed(this.states(), out),
      ),
    );
    return { forward: forwardStep(equations), backward: backwardStep(equations, { slopes: this.slopes, seeds, back }) };
  }

  private pulsing({ from, to, rate, tally }: Pulse): Both {
    const { compiled, program, slopes, spare } = this;
    const [{ assembly }, { size }, { terms }] = [program, compiled, compiled.system];
    const [share, rest] = [rate, terms.apply('-', terms.number(1), rate)].map((own) => terms.apply('asRate', own));
    const taken = terms.sum(
      from.map((block) => (block === NONE ? share : terms.apply('*', share, terms.state(block)))),
    );
    const after = this.states().map(([state, shape], block): Root => {
      const left = from.includes(block) ? terms.apply('*', rest, state) : state;
      return [block === to ? terms.apply('+', left, taken) : left, shape];
    });
    const gains = this.tallies.map((own): Root => [own === tally ? taken : terms.number(0), terms.full]);
    return {
      forward: assembly.define(['real', 'whole', 'whole'], (code, t, y, totals) =>
        program.write(code, { t, y }, [
          ...program.inTurn(after, y, size),
          ...program.inTurn(gains, totals).map((own) => ({ ...own, adds: true })),
        ]),
      ),
      backward: assembly.define(['real', 'whole'], (code, t, y) => {
        this.copy(code, slopes, spare, 0, size + this.lengths.totals);
        this.writeBack(code, t, y, [...after, ...gains], spare, this.placed(this.states(), slopes.address));
      }),
    };
  }

  private writeDayBack(code: Code, [t, y, totals, carried]: string[], handed: Root[]): void {
    const { compiled, program, slopes, spare, lengths } = this;
    const [{ size }, { terms }, { streams }] = [compiled, compiled.system, this.problem];
    const inputs = this.dayInputs(totals, carried);
    this.copy(code, slopes, spare, size + lengths.totals, lengths.carried);
    const seeds = [
      ...this.seedsOf(handed, spare, inputs, size + lengths.totals),
      ...streams.map(({ logLikelihood, shape }) => ({ term: logLikelihood, shape, slope: terms.number(1) })),
    ];
    const wanted = [
      ...this.placed(this.states(), slopes.address).map((own) => ({ ...own, adds: true })),
      ...this.placed(this.dayRoots().flat(), slopes.address, size),
    ];
    const toSum: Output = {
      term: this.problem.logLikelihood,
      shape: terms.scalar,
      to: [this.sum.address, 0],
      adds: true,
    };
    program.write(code, { t, y, inputs }, [toSum, ...this.chain.outputs(seeds, wanted)]);
  }
}
