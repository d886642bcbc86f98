// The code that moves whole people in one step: those who leave each state are drawn, and then shared out by the rates.
import { standard, type Region } from '../../numerics/assembly/assembly.js';
import type { Code } from '../../numerics/assembly/code.js';
import { loadReal, pair, real, storeReal, whole, type Real } from '../../numerics/assembly/instructions.js';
import type { Position } from '../../numerics/formulas/loops.js';
import type { Body, Moment } from '../../numerics/formulas/program.js';
import type { Term } from '../../numerics/formulas/terms.js';
import type { Workshop } from './engine.js';
import { NONE, type Transition } from './system.js';

/** More events a day than this come from a rate that makes no sense. */
export const MOST_EVENTS = 1e20;
const NOBODY = real.of(0);

/** How many leave a state. `weighed` are its people at the moment of the rates, which add up to `leaving`. */
export type Leavers = (people: Real, leaving: Real, weighed: Real) => Real;

/** Adds to the state at `target`, and to the tally, those who take a transition from `here`. */
export function writeTransfer(
  { compiled: { cells, system }, sums }: Workshop,
  code: Code,
  { from, to, tally, along }: Transition,
  here: Position,
  target: number | string,
  people: Real,
): void {
  const { full } = system.terms;
  if (from !== NONE) code.addReal(here.in(target, full, from * cells), real.subtract(NOBODY, people));
  if (to !== NONE) code.addReal((along === undefined ? here : here.across(along)).in(target, full, to * cells), people);
  if (tally !== NONE) code.addReal(here.in(sums.address, full, tally * cells), people);
}

export class Departures {
  private readonly changes: Region;
  /** By state, those who are to move and have no goal yet, and the sum of the rates to the goals that are left. */
  private readonly movers: Region;
  private readonly rest: Region;
  private readonly moves: Transition[];

  constructor(private readonly workshop: Workshop) {
    const { compiled, program } = workshop;
    this.moves = compiled.transitions.filter(({ along }) => along !== undefined);
    const moving = this.moves.length > 0 ? compiled.size : 0;
    [this.changes, this.movers, this.rest] = [compiled.size, moving, moving].map((own) => program.assembly.array(own));
  }

  /**
   * Moves the people at `y` on by `length` days, at the rates of `moment`. Returns the variable with the events a day. If those
   * are too many, nobody moves, and the routine returns `onFailure`.
   */
  write(code: Code, y: number | string, moment: Moment, length: Real, leavers: Leavers, onFailure: Real): Real {
    const { compiled, program } = this.workshop;
    const { terms } = compiled.system;
    const events = code.variable('real', NOBODY);
    program.evaluate(code, moment, (loop) => {
      const draw: Body = (here, value) => {
        const one = (term: Term): Real => pair.first(value(term));
        code.set(events, real.add(events, one(compiled.events)));
        for (const own of compiled.transitions.filter(({ from }) => from === NONE)) {
          const count = code.variable('real', standard('poisson', real.multiply(one(own.rate), length)));
          writeTransfer(this.workshop, code, own, here, this.changes.address, count);
        }
        compiled.leaving.forEach((leaving, block) => {
          const people = loadReal(here.in(y, terms.full, block * compiled.cells));
          this.writeSharing(code, here, block, one, () => leavers(people, one(leaving), one(terms.state(block))));
        });
      };
      loop(terms.full, draw, true);
      for (const own of this.moves) loop(compiled.loopOf(own), this.moving(code, own), true);
    });
    code.returnWhen(whole.not(real.less(events, real.of(MOST_EVENTS))), onFailure);
    program.evaluate(code, moment, (loop) => loop(terms.full, (here) => this.writeSettling(code, here, y), true));
    return events;
  }

  private writeSharing(code: Code, here: Position, block: number, one: (term: Term) => Real, count: () => Real): void {
    const { cells, transitions, system } = this.workshop.compiled;
    const own = transitions.filter(({ from }) => from === block);
    if (own.length === 0) return;
    const flows = own.filter(({ along }) => along === undefined);
    const moves = own.flatMap(({ rate, along }) => (along === undefined ? [] : system.terms.rowSum(rate, along)));
    const rates = flows.map(({ rate }) => one(rate));
    // Added up from the end, so that the last way that is open gets all who are left.
    const rests = [moves.length > 0 ? one(system.terms.sum(moves)) : NOBODY];
    for (const rate of rates.toReversed()) rests.unshift(code.variable('real', real.add(rate, rests[0])));
    const left = code.variable('real', count());
    flows.forEach((flow, k) => {
      if (k === own.length - 1) return writeTransfer(this.workshop, code, flow, here, this.changes.address, left);
      code.when(real.less(NOBODY, left), () => {
        const taken = code.variable('real', standard('binomial', left, real.divide(rates[k], rests[k])));
        writeTransfer(this.workshop, code, flow, here, this.changes.address, taken);
        code.set(left, real.subtract(left, taken));
      });
    });
    if (moves.length === 0) return;
    code.write(storeReal(here.in(this.movers.address, system.terms.full, block * cells), left));
    code.write(storeReal(here.in(this.rest.address, system.terms.full, block * cells), rests[flows.length]));
  }

  private moving(code: Code, move: Transition): Body {
    const { cells, system } = this.workshop.compiled;
    return (here, value) => {
      const [movers, rest] = [this.movers, this.rest].map(({ address }) =>
        here.in(address, system.terms.full, move.from * cells),
      );
      code.block((leave) => {
        leave(real.equal(loadReal(movers), NOBODY));
        const rate = pair.first(value(move.rate));
        const share = real.divide(rate, real.max(rate, loadReal(rest)));
        const taken = code.variable('real', standard('binomial', loadReal(movers), share));
        writeTransfer(this.workshop, code, move, here, this.changes.address, taken);
        code.addReal(movers, real.subtract(NOBODY, taken));
        code.addReal(rest, real.subtract(NOBODY, rate));
      });
    };
  }

  private writeSettling(code: Code, here: Position, y: number | string): void {
    const { cells, system } = this.workshop.compiled;
    for (let block = 0; block < system.blocks; block++) {
      const change = here.in(this.changes.address, system.terms.full, block * cells);
      code.addReal(here.in(y, system.terms.full, block * cells), loadReal(change));
      code.write(storeReal(change, NOBODY));
    }
  }
}
