// What follows from a system for any way to run it: its rates as they are used, its slopes, its switches and what is shown.
import { Layout } from '../../numerics/formulas/layout.js';
import { Program } from '../../numerics/formulas/program.js';
import {
  BY_PAIR,
  CONSTANT,
  termsUnder,
  WITH_STATE,
  WITH_TIME,
  type Shape,
  type Term,
  type Terms,
} from '../../numerics/formulas/terms.js';
import { ModelFault } from './faults.js';
import { NONE, type System, type Transition } from './system.js';

const MAX_REACTIONS = 5e6;
/** With time in them, these can make a brief bump that no switch announces. */
const BUMPY: Term['op'][] = ['exp', '^', 'logistic', 'tanh'];
/** So deep is a product looked into for its factors. */
const FACTOR_DEPTH = 6;

/** The terms at whose changes another term jumps or bends. */
function switchesOf({ terms }: System, all: Term[]): Term[] {
  return all.flatMap((term) => {
    const [a, b = terms.number(0)] = term.args;
    if (['<', '<=', 'floor'].includes(term.op)) return term;
    return ['min', 'max', 'abs'].includes(term.op) && term.varies === WITH_TIME ? terms.apply('<', a, b) : [];
  });
}

function mayBump(all: Term[]): boolean {
  const timed = new Set<Term>();
  for (const term of all) if (term.op === 'time' || term.args.some((arg) => timed.has(arg))) timed.add(term);
  return [...timed].some(({ op, args }) => BUMPY.includes(op) || (op === '/' && timed.has(args[1])));
}

/** The same product with the factors that vary least put first, so that theirs is worked out less often. */
function regrouped(terms: Terms, product: Term): Term {
  const factors: { term: Term; op: '*' | '/' }[] = [];
  const collect = (term: Term, depth: number): void => {
    if (depth === 0 || term.varies === CONSTANT || !['*', '/'].includes(term.op))
      return void factors.push({ term, op: '*' });
    collect(term.args[0], depth - 1);
    if (term.op === '*') collect(term.args[1], depth - 1);
    else factors.push({ term: term.args[1], op: '/' });
  };
  collect(product, FACTOR_DEPTH);
  const [first, ...rest] = factors.sort((a, b) => a.term.varies - b.term.varies);
  const start = first.op === '*' ? first.term : terms.apply('/', terms.number(1), first.term);
  return rest.reduce((part, { term, op }) => terms.apply(op, part, term), start);
}

export class Compiled {
  readonly layout: Layout;
  readonly cells: number;
  readonly size: number;
  readonly tallies: number;
  readonly dependsOnTime: boolean;
  readonly mayBump: boolean;
  readonly switchesWithState: boolean;
  /** Those that depend on time alone. */
  readonly switches: Term[];
  /** The definitions that a run records. */
  readonly shown: System['definitions'];
  /** The place of each transition's first reaction, and then the number of all. */
  readonly starts: number[] = [0];
  /** With rates that are numbers from 0 up, and with no move from a place to itself. */
  readonly transitions: Transition[];
  /** For each block, the sum of each person's rates. */
  readonly leaving: Term[];
  /** How many people a day take any transition, for each combination of the strata. */
  readonly events: Term;

  /** `others` are any further terms that code will be made for. */
  constructor(
    readonly system: System,
    others: Term[] = [],
  ) {
    const { terms, transitions, pulses, compartments, definitions, blocks, dayEnd } = system;
    const all = termsUnder(transitions.map(({ rate }) => rate));
    const switches = switchesOf(system, all);
    this.switches = switches.filter(({ varies }) => varies === WITH_TIME);
    this.switchesWithState = switches.some(({ varies }) => varies === WITH_STATE);
    this.dependsOnTime = all.some(({ op }) => op === 'time');
    this.mayBump = mayBump(all);
    this.shown = definitions.filter(({ term }) => term.varies !== CONSTANT && !term.shape.includes(BY_PAIR));
    this.layout = new Layout(terms.sizes, [
      ...[...transitions, ...pulses].map(({ rate }) => rate),
      ...compartments.map(({ first }) => first),
      ...this.shown.map(({ term }) => term),
      ...this.switches,
      ...dayEnd.values.map(({ term }) => term),
      ...dayEnd.carried.map(({ after }) => after),
      ...others,
    ]);
    this.cells = this.layout.count(terms.full);
    this.size = blocks * this.cells;
    this.tallies = system.tallied.length * this.cells;
    for (const own of transitions) {
      const count = this.starts[this.starts.length - 1] + this.layout.count(this.loopOf(own));
      if (count > MAX_REACTIONS)
        throw new ModelFault(
          own.path,
          `with this, the flows and moves link ${count} pairs of states, and the limit is ${MAX_REACTIONS}.`,
        );
      this.starts.push(count);
    }
    this.transitions = transitions.map((own) => {
      const { along } = own;
      const rate = terms.apply('asRate', along === undefined ? regrouped(terms, own.rate) : own.rate);
      return { ...own, rate: along === undefined ? rate : terms.apply('*', terms.elsewhere(along), rate) };
    });
    const rates = Array.from({ length: blocks }, (): Term[] => []);
    for (const { from, rate, along } of this.transitions)
      if (from !== NONE) rates[from].push(along === undefined ? rate : terms.rowSum(rate, along));
    this.leaving = rates.map((own) => terms.sum(own));
    this.events = terms.sum([
      ...rates.flatMap((own, block) => (own.length > 0 ? this.departures(block) : [])),
      ...this.transitions.flatMap(({ from, rate }) => (from === NONE ? rate : [])),
    ]);
  }

  loopOf({ along }: Transition): Shape {
    const { full } = this.system.terms;
    return along === undefined ? full : full.with(along, BY_PAIR);
  }

  /** All that code for it goes by, apart from its terms and its layout. */
  outline(): unknown[] {
    const { transitions, pulses, compartments, tallied, dayEnd } = this.system;
    return [
      transitions.map(({ from, to, tally, along, rate }) => [from, to, tally, along, rate.id]),
      pulses.map(({ rate }) => rate.id),
      compartments.map(({ name, blocks, first }) => [name, blocks, first.id]),
      [...this.shown, ...dayEnd.values].map(({ term }) => term.id),
      dayEnd.carried.map(({ before, after }) => [before.id, after.id]),
      [...dayEnd.totals].map(([tally, { id }]) => [tally, id]),
      tallied.length,
    ];
  }

  newProgram(): Program {
    return new Program(this.layout, this.cells, this.system.blocks);
  }

  private departures(block: number): Term {
    const { terms } = this.system;
    return terms.apply('*', this.leaving[block], terms.state(block));
  }

  /** The people a day who take a transition. */
  flux({ from, rate }: Transition): Term {
    const { terms } = this.system;
    return from === NONE ? rate : terms.apply('*', rate, terms.state(from));
  }

  /** Of each block, and then of each tally. */
  slopes(): Term[] {
    const { terms, blocks, tallied } = this.system;
    const gains = Array.from({ length: blocks + tallied.length }, (): Term[] => []);
    for (const own of this.transitions) {
      const { to, tally, along } = own;
      if (to !== NONE) gains[to].push(along === undefined ? this.flux(own) : terms.columnSum(this.flux(own), along));
      if (tally !== NONE) gains[blocks + tally].push(this.flux(own));
    }
    return gains.map((own, k) => (k < blocks ? terms.apply('-', terms.sum(own), this.departures(k)) : terms.sum(own)));
  }
}
