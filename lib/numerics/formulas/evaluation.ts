// The code that works out terms at one moment. It is made of operations and places alone: no text of the user's is in it.
import type { Assembly, Region } from '../assembly/assembly.js';
import type { Code } from '../assembly/code.js';
import { load, pair, real, sumOfBoth, whole, ZERO } from '../assembly/instructions.js';
import type { Pair, Real, Whole } from '../assembly/instructions.js';
import { loop, type Looping, type Position } from './loops.js';
import { codeOf, type Operation } from './operations.js';
import { BY_MEMBER, CONSTANT, SAME, WITH_STATE, type Shape, type Term } from './terms.js';

/** An array that begins so many numbers after an address, or after the address in a variable. */
export type Spot = [start: number | Whole, skipped: number];

/** A term's values, as they go into an array of some shape. */
export interface Output {
  term: Term;
  shape: Shape;
  to: Spot;
  /** Whether they are added to what is there. */
  adds?: boolean;
  /** They then go to this entry of an array that has the shape of its table. */
  entry?: Term;
}

/** What all evaluations of one program share. */
export interface Shared extends Looping {
  assembly: Assembly;
  cells: number;
  constants: Map<Term, Kept>;
  arrayOf(shape: Shape): Region;
}

/** What terms are worked out for: a time, and the address of a state, or with no strata a variable for each block. */
export interface Moment {
  t: Real;
  y: number | Whole | Pair[];
  inputs?: Map<Term, Spot>;
}

/** `value` gives a variable, and is not to be called first within a branch. */
export type Body = (here: Position, value: (term: Term) => Pair) => void;
/** With `singly`, the body gets one place at a time, and not two. */
export type Loop = (shape: Shape, body: Body, singly?: boolean) => void;

/** A term whose values are in memory. It rests only on those of lower levels. */
export interface Kept {
  region: Region;
  level: number;
}

/** A product with a matrix of up to so many links is written out, so that it looks up no links. */
const UNROLLED = 600;
const LEAVES: Term['op'][] = ['number', 'time', 'state', 'input'];
export const GIVEN: Term['op'][] = ['data', 'elsewhere'];
const SUMS: Term['op'][] = ['total', 'rowSum', 'columnSum'];

/** A term is worked out in place, unless that would be more often than it changes. */
function isApart({ op, varies, shape }: Term, loopShape: Shape, loopVaries: number): boolean {
  if (LEAVES.includes(op) || op === 'column') return false;
  return SUMS.includes(op) || GIVEN.includes(op) || varies < loopVaries || shape.some((kind, k) => kind < loopShape[k]);
}

const loopShapeOf = (term: Term): Shape => (SUMS.includes(term.op) ? term.args[0] : term).shape;

export class Evaluation {
  /** Those that vary. The constants are the program's. */
  private readonly kept = new Map<Term, Kept>();
  private readonly levels = new Map<string, number>();

  constructor(
    private readonly program: Shared,
    private readonly code: Code,
    private readonly moment: Moment,
  ) {}

  loop(shape: Shape, body: Body, singly = false, varies = WITH_STATE): void {
    loop(this.code, this.program, shape, singly, (here) => {
      const known = new Map<string, Pair>();
      body(here, (term) => this.valueOf(term, here, known, shape, varies));
    });
  }

  /** Writes the code that fills the memory of the terms that vary in this way. Those of one level and shape share a loop. */
  workOut(varies: number): void {
    const groups = new Map<string, Term[]>();
    const due = [...this.keptWith(varies)].filter(([term]) => term.varies === varies && !GIVEN.includes(term.op));
    for (const [term, { level }] of due.sort(([, a], [, b]) => a.level - b.level)) {
      const key = this.isUnrolled(term) ? `${term.id}` : `${level} ${loopShapeOf(term).join('')}`;
      groups.set(key, [...(groups.get(key) ?? []), term]);
    }
    for (const group of groups.values())
      if (this.isUnrolled(group[0])) this.unrolled(group[0]);
      else this.together(group);
  }

  has(varies: number): boolean {
    return [...this.kept.keys()].some((term) => term.varies === varies);
  }

  /** Those of one shape share a loop. None may go to an array that any of them reads. */
  write(outputs: Output[]): void {
    for (const key of new Set(outputs.map(({ shape }) => shape.join('')))) {
      const group = outputs.filter(({ shape }) => shape.join('') === key);
      this.loop(group[0].shape, (here, value) => {
        for (const { term, shape, to, adds, entry } of group) {
          const [place, all] = entry ? [this.placeOf(entry, here, value), entry.args[0].shape] : [here, shape];
          this.code[adds ? 'add' : 'store'](place.in(to[0], all, to[1]), value(term));
        }
      });
    }
  }

  private placeOf({ value: stratum, args }: Term, here: Position, value: (term: Term) => Pair): Position {
    const place = real.min(
      real.of(this.program.layout.sizes[stratum] - 1),
      real.max(real.of(0), pair.first(value(args[1]))),
    );
    return here.with(stratum, { member: this.code.variable('whole', whole.truncated(place)) });
  }

  private workedOut(term: Term, here: Position, value: (term: Term) => Pair): Pair {
    const { op, args, shape } = term;
    if (op === 'entry')
      return load(this.placeOf(term, here, value).in(this.keep(args[0]).region.address, args[0].shape));
    if (op === 'spread') return value(args[0]);
    return codeOf(this.program.assembly, op as Operation, args.map(value), here.hasTwo(shape));
  }

  private keptWith(varies: number): Map<Term, Kept> {
    return varies === CONSTANT ? this.program.constants : this.kept;
  }

  private keep(term: Term): Kept {
    const kept = this.keptWith(term.varies);
    if (!kept.has(term)) {
      const level = 1 + Math.max(0, ...term.args.map((arg) => this.levelOf(arg, loopShapeOf(term), term.varies)));
      kept.set(term, { region: this.program.arrayOf(term.shape), level });
    }
    return kept.get(term) as Kept;
  }

  /** The highest level among the kept terms that this one needs in such a loop. */
  private levelOf(term: Term, shape: Shape, varies: number): number {
    if (isApart(term, shape, varies)) return this.keep(term).level * Number(term.varies === varies);
    const key = `${term.id} ${shape.join('')} ${varies}`;
    if (!this.levels.has(key))
      this.levels.set(key, Math.max(0, ...term.args.map((arg) => this.levelOf(arg, shape, varies))));
    return this.levels.get(key) as number;
  }

  private together(group: Term[]): void {
    const { code } = this;
    const [shape, { varies }] = [loopShapeOf(group[0]), group[0]];
    for (const term of group.filter(({ op }) => SUMS.includes(op))) {
      const { address, length } = this.keep(term).region;
      code.inPairs(length, (within) => code.store(within(address), ZERO));
    }
    const body: Body = (here, value) => {
      for (const term of group) {
        const { address } = this.keep(term).region;
        if (!SUMS.includes(term.op)) {
          code.store(here.in(address, shape), this.workedOut(term, here, value));
          continue;
        }
        const target = (term.op === 'columnSum' ? here.across(term.value) : here).in(address, term.shape);
        if (here.hasTwo(shape) && !here.hasTwo(term.shape)) code.addReal(target, sumOfBoth(value(term.args[0])));
        else code.add(target, value(term.args[0]));
      }
    };
    this.loop(shape, body, false, varies);
  }

  private isUnrolled({ op, value, args: [inner], varies }: Term): boolean {
    if (op !== 'rowSum' || inner.op !== '*' || varies === CONSTANT) return false;
    const [matrix, spread] = inner.args;
    const isPlain = spread.op === 'column' && isApart(matrix, inner.shape, varies) && inner.varies === spread.varies;
    return isPlain && this.program.layout.links[value].column.length <= UNROLLED;
  }

  private unrolled(term: Term): void {
    const { value: k, shape, varies } = term;
    const [inner, { address }] = [term.args[0], this.keep(term).region];
    const [matrix, spread] = inner.args;
    const { column, rowStart } = this.program.layout.links[k];
    loop(this.code, this.program, shape.with(k, SAME), false, (outer) => {
      const known = new Map<string, Pair>();
      for (let member = 0; member + 1 < rowStart.length; member++) {
        let sum = '';
        for (let link = rowStart[member]; link < rowStart[member + 1]; link++) {
          const here = outer.with(k, { member, pair: link, column: column[link] });
          const entry = load(here.in(this.keep(matrix).region.address, matrix.shape));
          const part = pair.multiply(entry, this.valueOf(spread, here, known, inner.shape, varies));
          sum = sum ? pair.add(sum, part) : part;
        }
        this.code.store(outer.with(k, { member }).in(address, shape), sum || ZERO);
      }
    });
  }

  /** `known` has the variable of each value that the body of the loop has already. */
  private valueOf(term: Term, here: Position, known: Map<string, Pair>, shape: Shape, varies: number): Pair {
    const [{ op, value, args }, { y }] = [term, this.moment];
    if (op === 'column') return this.valueOf(args[0], here.across(value), known, shape, varies);
    const key = term.shape.reduce(
      (own, kind, k) => (kind === BY_MEMBER ? `${own} ${here.places[k].member}` : own),
      `${term.id}`,
    );
    const found = known.get(key);
    if (found) return found;
    let code: Pair;
    if (op === 'number') code = this.program.assembly.number(value);
    else if (op === 'time') code = pair.both(this.moment.t);
    else if (op === 'state')
      code = Array.isArray(y) ? y[value] : load(here.in(y, term.shape, value * this.program.cells));
    else if (op === 'input') {
      const [start, skipped] = this.moment.inputs?.get(term) as Spot;
      code = load(here.in(start, term.shape, skipped));
    } else if (isApart(term, shape, varies)) code = load(here.in(this.keep(term).region.address, term.shape));
    else code = this.workedOut(term, here, (arg) => this.valueOf(arg, here, known, shape, varies));
    const variable = this.code.variable('pair', code);
    known.set(key, variable);
    return variable;
  }
}
