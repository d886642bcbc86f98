// A system as code: its first state, its slopes, the rate of each single way from one state to another, and what is shown.
import { Program, type Block, type Routine } from '../../numerics/formulas/program.js';
import {
  BY_PAIR,
  CONSTANT,
  termsUnder,
  WITH_STATE,
  WITH_TIME,
  type Shape,
  type Term,
} from '../../numerics/formulas/terms.js';
import { ModelFault } from './faults.js';
import { NONE, type System, type Transition } from './system.js';

/** Rounding can take a rate such as 1 - S / N so far below zero. */
export const ROUNDING = -1e-7;
const MAX_REACTIONS = 5e6;

type Root = [Term, Shape];

/** The terms at whose changes another term jumps or bends. */
function switchesOf({ terms }: System, all: Term[]): Term[] {
  return all.flatMap((term) => {
    const [a, b = terms.number(0)] = term.args;
    if (['<', '<=', 'floor'].includes(term.op)) return term;
    return ['min', 'max', 'abs'].includes(term.op) && term.varies === WITH_TIME ? terms.apply('<', a, b) : [];
  });
}

export class Compiled {
  readonly program: Program;
  readonly cells: number;
  readonly size: number;
  readonly tallies: number;
  readonly dependsOnTime: boolean;
  readonly switchesWithState: boolean;
  /** The definitions that a run records. */
  readonly shown: System['definitions'];
  /** The place of each transition's first reaction, and then the number of all. */
  readonly starts: number[] = [0];
  private readonly switches: Root[];
  private readonly routines = new Map<string, Routine>();

  constructor(readonly system: System) {
    const { terms, transitions, pulses, compartments, definitions } = system;
    const all = termsUnder(transitions.map(({ rate }) => rate));
    const switches = switchesOf(system, all);
    this.switches = switches.filter(({ varies }) => varies === WITH_TIME).map((term) => [term, term.shape]);
    this.switchesWithState = switches.some(({ varies }) => varies === WITH_STATE);
    this.dependsOnTime = all.some(({ op }) => op === 'time');
    this.shown = definitions.filter(({ term }) => term.varies !== CONSTANT && !term.shape.includes(BY_PAIR));
    this.program = new Program(terms.sizes, [
      ...transitions.map((own): Root => [own.rate, this.loopOf(own)]),
      ...[...pulses.map(({ rate }) => rate), ...compartments.map(({ first }) => first)].map((term): Root => [
        term,
        terms.full,
      ]),
      ...this.shown.map(({ term }): Root => [term, term.shape]),
      ...this.switches,
    ]);
    this.cells = this.program.cells;
    this.size = system.blocks * this.cells;
    this.tallies = system.tallied.length * this.cells;
    for (const own of transitions) {
      const count = this.starts[this.starts.length - 1] + this.program.layout.count(this.loopOf(own));
      if (count > MAX_REACTIONS)
        throw new ModelFault(
          own.path,
          `with this, the flows and moves link ${count} pairs of states, and the limit is ${MAX_REACTIONS}.`,
        );
      this.starts.push(count);
    }
  }

  loopOf({ along }: Transition): Shape {
    const { full } = this.system.terms;
    return along === undefined ? full : full.with(along, BY_PAIR);
  }

  /** Code is made only for what a run asks. */
  private once(name: string, make: () => Routine): Routine {
    if (!this.routines.has(name)) this.routines.set(name, make());
    return this.routines.get(name) as Routine;
  }

  /** Writes a value for each combination of the strata. */
  everywhere(term: Term): Routine {
    return this.once(`term ${term.id}`, () => this.program.writer([[term, this.system.terms.full]]));
  }

  writeShown(): Routine {
    return this.once('shown', () => this.program.writer(this.shown.map(({ term }) => [term, term.shape])));
  }

  /** Writes the state of each switch that depends on time alone. */
  writeSwitches(): { count: number; write: Routine } {
    const count = this.switches.reduce((sum, [, shape]) => sum + this.program.layout.count(shape), 0);
    return { count, write: this.once('switches', () => this.program.writer(this.switches)) };
  }

  /** One loop serves all flows, and one all moves along a stratum. */
  private overTransitions(write: (block: Block, group: [Transition, number][], along?: number) => void): Routine {
    const { transitions, terms } = this.system;
    const numbered = transitions.map((own, k): [Transition, number] => [own, k]);
    return this.program.routine(
      transitions.map(({ rate }) => rate),
      (loop) => {
        for (const along of [undefined, ...terms.sizes.keys()]) {
          const group = numbered.filter(([own]) => own.along === along);
          if (group.length > 0 || along === undefined)
            loop(group.length > 0 ? this.loopOf(group[0][0]) : terms.full, (block) => write(block, group, along));
        }
      },
    );
  }

  /** Writes the slope of each state, and then of each tally. A rate need make no sense where nobody has it. */
  slopes(): Routine {
    const { terms, blocks, tallied } = this.system;
    const make = (): Routine =>
      this.overTransitions(({ value, index, line }, group, along) => {
        const at = (block: number, across = false): string =>
          `out[${block * this.cells} + ${index(terms.full, across)}]`;
        const sums = Array.from({ length: blocks + tallied.length }, () => '');
        for (const [{ from, to, rate, tally }, k] of group) {
          const [own, people] = [value(rate), from === NONE ? '1' : value(terms.state(from))];
          line(`let a${k} = ${own} * ${people};`);
          line(
            `if (!(a${k} >= 0 && a${k} < Infinity)) { a${k} = 0; if (${people} > 0 && !(${own} > ${ROUNDING} && ${own} < 0)) sound = 0; }`,
          );
          if (along !== undefined) line(`${at(from)} -= a${k}; ${at(to, true)} += a${k};`);
          if (from !== NONE) sums[from] += ` - a${k}`;
          for (const place of [to, tally === NONE ? NONE : blocks + tally])
            if (place !== NONE) sums[place] += ` + a${k}`;
        }
        if (along === undefined) sums.forEach((sum, block) => line(`${at(block)} = ${sum || '0'};`));
      });
    return this.once('slopes', make);
  }

  /** Writes the rate of each reaction. */
  rates(): Routine {
    const make = (): Routine =>
      this.overTransitions(({ value, index, line }, group) => {
        for (const [own, k] of group) line(`out[${this.starts[k]} + ${index(this.loopOf(own))}] = ${value(own.rate)};`);
      });
    return this.once('rates', make);
  }
}
