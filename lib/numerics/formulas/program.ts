// From terms to WebAssembly. The code is made of operations and places alone: no text of the user's is in it.
import { InputError } from '../../core/errors.js';
import { Assembly, type Region, type Routine } from '../assembly/assembly.js';
import type { Code } from '../assembly/code.js';
import { load, loadReal, pair, real, storeReal, sumOfBoth, whole, ZERO } from '../assembly/instructions.js';
import type { Pair, Real, Whole } from '../assembly/instructions.js';
import { type Layout, MAX_VALUES } from './layout.js';
import { loop, type Position } from './loops.js';
import { codeOf, type Operation } from './operations.js';
import { BY_MEMBER, CONSTANT, SAME, WITH_STATE, WITH_TIME, type Shape, type Term } from './terms.js';

/** What terms are worked out for: a time, and the address of a state, or with no strata a variable for each block. */
export interface Moment {
  t: Real;
  y: number | Whole | Pair[];
}

/** `value` gives a variable, and is not to be called first within a branch. */
export type Body = (here: Position, value: (term: Term) => Pair) => void;
/** With `singly`, the body gets one place at a time, and not two. */
export type Loop = (shape: Shape, body: Body, singly?: boolean) => void;

/** A term whose values are in memory. It rests only on those of lower levels. */
interface Kept {
  region: Region;
  level: number;
}

/** A product with a matrix of up to so many links is written out, so that it looks up no links. */
const UNROLLED = 600;
const LEAVES: Term['op'][] = ['number', 'time', 'state'];
const GIVEN: Term['op'][] = ['data', 'elsewhere'];
const SUMS: Term['op'][] = ['total', 'rowSum', 'columnSum'];

/** A term is worked out in place, unless that would be more often than it changes. */
function isApart({ op, varies, shape }: Term, loopShape: Shape, loopVaries: number): boolean {
  if (LEAVES.includes(op) || op === 'column') return false;
  return SUMS.includes(op) || GIVEN.includes(op) || varies < loopVaries || shape.some((kind, k) => kind < loopShape[k]);
}

const loopShapeOf = (term: Term): Shape => (SUMS.includes(term.op) ? term.args[0] : term).shape;

/** The code that works out some terms at one moment. */
class Evaluation {
  /** Those that vary. The constants are the program's. */
  private readonly kept = new Map<Term, Kept>();
  private readonly levels = new Map<string, number>();

  constructor(
    private readonly program: Program,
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
          code.store(
            here.in(address, shape),
            codeOf(this.program.assembly, term.op as Operation, term.args.map(value), here.hasTwo(shape)),
          );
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
    else if (isApart(term, shape, varies)) code = load(here.in(this.keep(term).region.address, term.shape));
    else {
      const given = args.map((arg) => this.valueOf(arg, here, known, shape, varies));
      code = codeOf(this.program.assembly, op as Operation, given, here.hasTwo(term.shape));
    }
    const variable = this.code.variable('pair', code);
    known.set(key, variable);
    return variable;
  }
}

/** Its routines are declared first, and can be run once it has started. */
export class Program {
  readonly assembly = new Assembly();
  readonly cells: number;
  readonly links: Region[];
  /** The state that a writer reads. */
  readonly state: Region;
  readonly constants = new Map<Term, Kept>();
  /** For each routine, the time for which it last worked out what varies with time alone. */
  private readonly clocks: Region[] = [];
  private settingConstants!: Routine;
  private room = 10 * MAX_VALUES;

  constructor(
    readonly layout: Layout,
    blocks = 0,
  ) {
    this.cells = layout.count(layout.sizes.map(() => BY_MEMBER));
    this.links = layout.links.map(({ row }) => this.assembly.array(row.length));
    this.state = this.assembly.array(blocks * this.cells);
  }

  arrayOf(shape: Shape): Region {
    if ((this.room -= this.layout.count(shape)) < 0)
      throw new InputError(`its terms have more than ${10 * MAX_VALUES} values, which is the limit.`);
    return this.assembly.array(this.layout.count(shape));
  }

  /** Writes loops that can ask for the value of any term, after the code that works out what those terms rest on. */
  evaluate(code: Code, moment: Moment, write: (loop: Loop) => void): void {
    const evaluation = new Evaluation(this, code, moment);
    const loops = code.aside(() => write((shape, body, singly) => evaluation.loop(shape, body, singly)));
    if (evaluation.has(WITH_TIME)) {
      const clock = this.assembly.array(1);
      this.clocks.push(clock);
      code.when(whole.not(real.equal(moment.t, loadReal(clock.at(0)))), () => {
        code.write(storeReal(clock.at(0), moment.t));
        evaluation.workOut(WITH_TIME);
      });
    }
    evaluation.workOut(WITH_STATE);
    code.write(loops);
  }

  /** Gives the terms' values at a time, one after another and each in its shape. It uses one array again and again. */
  writer(roots: [Term, Shape][]): (t: number) => Float64Array {
    const out = this.assembly.array(roots.reduce((sum, [, shape]) => sum + this.layout.count(shape), 0));
    const routine = this.assembly.define(['real'], (code, t) => this.writeAll(code, t, roots, out.address));
    return (t) => (routine.run(t), out.values);
  }

  /** The code of a writer, to the array at `address`. */
  writeAll(code: Code, t: Real, roots: [Term, Shape][], address: number | Whole, skipped = 0): void {
    this.evaluate(code, { t, y: this.state.address }, (each) => {
      for (const [term, shape] of roots) {
        each(shape, (here, value) => code.store(here.in(address, shape, skipped), value(term)));
        skipped += this.layout.count(shape);
      }
    });
  }

  start(): void {
    const { assembly, layout } = this;
    this.settingConstants = assembly.define([], (code) => {
      new Evaluation(this, code, { t: real.of(0), y: 0 }).workOut(CONSTANT);
      for (const clock of this.clocks) code.write(storeReal(clock.at(0), real.of(NaN)));
    });
    assembly.start();
    layout.links.forEach(({ row, column }, k) => {
      const { buffer, byteOffset } = this.links[k].values;
      const ends = new Int32Array(buffer, byteOffset, 2 * row.length);
      row.forEach((member, link) => ((ends[2 * link] = member), (ends[2 * link + 1] = column[link])));
    });
    this.load((term) => term);
  }

  /** Takes its data from the terms that now stand for its own, and works out the constants. */
  load(standsFor: (term: Term) => Term): void {
    for (const [term, { region }] of this.constants)
      if (GIVEN.includes(term.op)) this.layout.fill(standsFor(term), region.values.fill(0));
    this.settingConstants.run();
  }
}
