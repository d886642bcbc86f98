// From terms to a module of WebAssembly.
import { InputError } from '../../core/errors.js';
import { Assembly, type Region, type Routine } from '../assembly/assembly.js';
import type { Code } from '../assembly/code.js';
import { loadReal, real, storeReal, whole, type Whole } from '../assembly/instructions.js';
import { Evaluation, GIVEN, type Kept, type Loop, type Moment, type Output, type Shared } from './evaluation.js';
import { type Layout, MAX_VALUES } from './layout.js';
import { CONSTANT, WITH_STATE, WITH_TIME, type Shape, type Term } from './terms.js';

/** Its routines are declared first, and can be run once it has started. */
export class Program implements Shared {
  readonly assembly = new Assembly();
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
    /** The states of one block. */
    readonly cells = 1,
    blocks = 0,
  ) {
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
    this.after(code, moment, (evaluation) => write((shape, body, singly) => evaluation.loop(shape, body, singly)));
  }

  write(code: Code, moment: Moment, outputs: Output[]): void {
    this.after(code, moment, (evaluation) => evaluation.write(outputs));
  }

  private after(code: Code, moment: Moment, write: (evaluation: Evaluation) => void): void {
    const evaluation = new Evaluation(this, code, moment);
    const loops = code.aside(() => write(evaluation));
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
    const routine = this.assembly.define(['real'], (code, t) =>
      this.write(code, { t, y: this.state.address }, this.inTurn(roots, out.address)),
    );
    return (t) => (routine.run(t), out.values);
  }

  /** The terms one after another in an array. */
  inTurn(roots: [Term, Shape][], start: number | Whole, skipped = 0): Output[] {
    return roots.map(([term, shape]) => {
      const count = this.layout.count(shape);
      return { term, shape, to: [start, (skipped += count) - count] };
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
    this.refresh();
  }

  /** The array of a term of data, whose values can be changed before a `refresh`. */
  regionOf(data: Term): Region {
    if (!this.constants.has(data)) this.constants.set(data, { region: this.arrayOf(data.shape), level: 1 });
    return (this.constants.get(data) as Kept).region;
  }

  refresh(): void {
    this.settingConstants.run();
  }
}
