// The code that moves whole people in one step: those who leave each state are drawn, and then shared out by the rates.
import type { Region } from '../../numerics/assembly/assembly.js';
import type { Code } from '../../numerics/assembly/code.js';
import { load, loadReal, pair, real, storeReal, sumOfBoth, whole, ZERO } from '../../numerics/assembly/instructions.js';
import type { Address, Pair, Real } from '../../numerics/assembly/instructions.js';
import { standard } from '../../numerics/assembly/standard.js';
import type { Position } from '../../numerics/formulas/loops.js';
import type { Body, Moment } from '../../numerics/formulas/evaluation.js';
import type { Term } from '../../numerics/formulas/terms.js';
import type { Workshop } from './engine.js';
import { NONE, type Transition } from './system.js';

/** More events a day than this come from a rate that makes no sense. */
export const MOST_EVENTS = 1e20;
const NOBODY = real.of(0);

/** Each person's hazard of leaving a state in the step. `weighed` are its people at the moment of the rates, whose sum is `leaving`. */
export type Hazard = (leaving: Pair, weighed: Pair, people: Pair) => Pair;

/** Adds to the state at `target`, and to the tally, those who take a transition from `here`. */
export function writeTransfer(
  { compiled: { cells, system }, sums }: Workshop,
  code: Code,
  { from, to, tally, along }: Transition,
  here: Position,
  target: number,
  people: Real,
): void {
  const { full } = system.terms;
  if (from !== NONE) code.addReal(here.in(target, full, from * cells), real.subtract(NOBODY, people));
  if (to !== NONE) code.addReal((along === undefined ? here : here.across(along)).in(target, full, to * cells), people);
  if (tally !== NONE) code.addReal(here.in(sums.address, full, tally * cells), people);
}

export class Departures {
  /** By state: the hazard, and then those who leave and have no goal yet. */
  private readonly leavers: Region;
  /** By state: the sum of the rates to the goals that are left. */
  private readonly rest: Region;
  private readonly changes: Region;
  /** The transitions out of each block. */
  private readonly exits: Transition[][];
  /** The flows that are the only way out of their blocks, and so need no further draw. */
  private readonly plain: Transition[];
  private readonly arrivals: Transition[];
  /** The blocks whose leavers have several ways to go. */
  private readonly forks: number[];

  constructor(
    private readonly workshop: Workshop,
    private readonly code: Code,
  ) {
    const { transitions, size, leaving } = workshop.compiled;
    [this.leavers, this.rest, this.changes] = [0, 1, 2].map(() => workshop.program.assembly.array(size));
    this.exits = leaving.map((_, block) => transitions.filter(({ from }) => from === block));
    this.plain = this.exits.flatMap((own) => (own.length === 1 && own[0].along === undefined ? own : []));
    this.arrivals = transitions.filter(({ from }) => from === NONE);
    this.forks = this.exits.flatMap((own, block) => (own.length > 0 && !this.plain.includes(own[0]) ? block : []));
  }

  /**
   * Moves the program's people on by `length` days, at the rates of `moment`. Returns the code of the events a day. If those are
   * too many, nobody moves, and the routine returns `onFailure`.
   */
  write(moment: Moment, length: Real, hazard: Hazard, onFailure: Real): Real {
    const { code, leavers, arrivals, forks } = this;
    const { compiled, program, copies } = this.workshop;
    const [{ terms }, { state }] = [compiled.system, program];
    const left = this.exits.flatMap((own, block) => (own.length > 0 ? block : []));
    const events = code.variable('pair', ZERO);
    program.evaluate(code, moment, (loop) => {
      loop(terms.full, (here, value) => {
        code.set(events, pair.add(events, value(compiled.events)));
        for (const block of left) {
          const own = hazard(
            value(compiled.leaving[block]),
            value(terms.state(block)),
            load(this.at(state, here, block)),
          );
          code.store(this.at(leavers, here, block), own);
        }
      });
      code.returnWhen(whole.not(real.less(sumOfBoth(events), real.of(MOST_EVENTS))), onFailure);
      for (const skipped of left.map((block) => 8 * block * compiled.cells))
        code.write(
          standard(
            'drawLeavers',
            ...[state.address + skipped, leavers.address + skipped, compiled.cells, copies].map(whole.of),
          ),
        );
      if (arrivals.length + forks.length > 0)
        loop(terms.full, (here, value) => this.writeFlows(here, value, length), true);
      for (const move of compiled.transitions.filter(({ along }) => along !== undefined))
        loop(compiled.loopOf(move), this.moving(move), true);
      loop(terms.full, (here) => this.writeSettling(here));
    });
    return sumOfBoth(events);
  }

  private at({ address }: Region, here: Position, block: number): Address {
    const { system, cells } = this.workshop.compiled;
    return here.in(address, system.terms.full, block * cells);
  }

  private useStream({ places }: Position): void {
    const copy = places[places.length - 1]?.member;
    if (this.workshop.copies > 1)
      this.code.write(standard('useStream', typeof copy === 'number' ? whole.of(copy) : copy));
  }

  /** Sends on their way those of the leavers who take a transition with this share of the rates that are left. */
  private writeShare(here: Position, own: Transition, share: Real): void {
    const { code } = this;
    const leavers = this.at(this.leavers, here, own.from);
    const taken = code.variable('real', standard('binomial', loadReal(leavers), share));
    writeTransfer(this.workshop, code, own, here, this.changes.address, taken);
    code.addReal(leavers, real.subtract(NOBODY, taken));
  }

  private writeFlows(here: Position, value: (term: Term) => Pair, length: Real): void {
    const { code } = this;
    const { terms } = this.workshop.compiled.system;
    this.useStream(here);
    for (const own of this.arrivals) {
      const count = code.variable('real', standard('poisson', real.multiply(pair.first(value(own.rate)), length)));
      writeTransfer(this.workshop, code, own, here, this.changes.address, count);
    }
    for (const block of this.forks) {
      const flows = this.exits[block].filter(({ along }) => along === undefined);
      const moves = this.exits[block].flatMap(({ rate, along }) =>
        along === undefined ? [] : terms.rowSum(rate, along),
      );
      const rates = flows.map(({ rate }) => pair.first(value(rate)));
      // Added up from the end, so that the last way that is open gets all who are left.
      const rests = [pair.first(value(terms.sum(moves)))];
      for (const rate of rates.toReversed()) rests.unshift(code.variable('real', real.add(rate, rests[0])));
      code.when(real.less(NOBODY, loadReal(this.at(this.leavers, here, block))), () => {
        flows.forEach((flow, k) => this.writeShare(here, flow, real.divide(rates[k], rests[k])));
        code.write(storeReal(this.at(this.rest, here, block), rests[flows.length]));
      });
    }
  }

  private moving(move: Transition): Body {
    const { code } = this;
    return (here, value) =>
      code.when(real.less(NOBODY, loadReal(this.at(this.leavers, here, move.from))), () => {
        const [rate, rest] = [pair.first(value(move.rate)), this.at(this.rest, here, move.from)];
        this.useStream(here);
        this.writeShare(here, move, real.divide(rate, real.max(rate, loadReal(rest))));
        code.addReal(rest, real.subtract(NOBODY, rate));
      });
  }

  private writeSettling(here: Position): void {
    const { code, workshop, changes } = this;
    const people = this.exits.map((_, block) => load(this.at(workshop.program.state, here, block)));
    const hasChanges = this.arrivals.length + this.forks.length > 0;
    for (const { from, to, tally } of this.plain) {
      const count = code.variable('pair', load(this.at(this.leavers, here, from)));
      people[from] = pair.subtract(people[from], count);
      if (to !== NONE) people[to] = pair.add(people[to], count);
      if (tally !== NONE) code.add(this.at(workshop.sums, here, tally), count);
    }
    people.forEach((own, block) => {
      const change = this.at(changes, here, block);
      code.store(this.at(workshop.program.state, here, block), hasChanges ? pair.add(own, load(change)) : own);
      if (hasChanges) code.store(change, ZERO);
    });
  }
}
