// From terms to straight JavaScript over typed arrays. The code is made of operations, numbers and places alone: no text of the
// user's is in it.
import { InputError } from '../../core/errors.js';
import { Layout, MAX_VALUES } from './layout.js';
import { BY_MEMBER, BY_PAIR, CONSTANT, OPERATIONS, SAME, termsUnder, WITH_STATE, WITH_TIME } from './terms.js';
import type { Operation, Shape, Term } from './terms.js';

/** Reads the state `y`, and writes to `out`. Returns 1, unless its code has set `sound` to 0. */
export type Routine = (t: number, y: Float64Array, out: Float64Array) => number;
type Code = (t: number, y: Float64Array, out: Float64Array, m: Float64Array, links: Int32Array) => number;

/** Where a loop stands along one stratum, as code. Within a matrix, `member` is the row. */
interface Place {
  member: string;
  pair?: string;
  column?: string;
}

/** The body of a loop. */
export interface Block {
  /** A name or number for the term's value here. */
  value(this: void, term: Term): string;
  /** The place here in an array of that shape. With `across`, it is that of the matrix's column. */
  index(this: void, shape: Shape, across?: boolean): string;
  line(this: void, code: string): void;
}

export type Loop = (shape: Shape, body: (block: Block) => void) => void;

/** A product with a matrix of up to so many links is written out, so that it looks up no links. */
const UNROLLED = 600;
const LEAVES: Term['op'][] = ['number', 'time', 'state'];
const MOST_CODES = 40;
/** Runs with other values of the parameters get the same function, which the engine has already optimised. */
const codes = new Map<string, Code>();

function compiled(source: string): Code {
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- It is our own code, made from the terms.
  const code = codes.get(source) ?? (new Function('t', 'y', 'out', 'm', 'links', source) as Code);
  if (codes.size >= MOST_CODES) codes.clear();
  codes.set(source, code);
  return code;
}

export class Program {
  readonly layout: Layout;
  readonly cells: number;
  /** Works out what varies with time alone. Call it before a routine, whenever the time has changed. */
  readonly setTime: (t: number) => void;
  private readonly memory: Float64Array;
  private readonly links: Int32Array;
  private readonly linkStarts: Record<'row' | 'column' | 'rowStart', number>[] = [];
  /** The terms whose values are kept in memory, each after those that it needs. */
  private readonly kept = new Map<Term, number>();
  private names = 0;

  /** `roots` are the terms that routines will ask for, each with the shape of the loop in which they will. */
  constructor(sizes: number[], roots: [Term, Shape][]) {
    const terms = roots.map(([term]) => term);
    const layout = (this.layout = new Layout(sizes, terms));
    this.cells = layout.count(sizes.map(() => BY_MEMBER));
    const toKeep = new Set<Term>();
    const seen = new Set<string>();
    // A term is worked out in place, unless that would be more often than it changes.
    const visit = (term: Term, loop: Shape, varies: number): void => {
      const key = `${term.id} ${loop.join('')} ${varies}`;
      if (LEAVES.includes(term.op) || seen.has(key)) return;
      seen.add(key);
      const adds = term.op === 'total' || term.op === 'rowSum';
      const isApart =
        adds || term.op === 'data' || term.varies < varies || term.shape.some((kind, k) => kind < loop[k]);
      if (isApart && term.op !== 'column') {
        toKeep.add(term);
        [loop, varies] = [adds ? term.args[0].shape : term.shape, term.varies];
      }
      for (const arg of term.args) visit(arg, loop, varies);
    };
    for (const [term, loop] of roots) visit(term, loop, WITH_STATE);
    let length = 0;
    for (const term of termsUnder(terms).filter((own) => toKeep.has(own))) {
      this.kept.set(term, length);
      length += layout.count(term.shape);
    }
    if (length > 10 * MAX_VALUES)
      throw new InputError(`its terms have ${length} values, and the limit is ${10 * MAX_VALUES}.`);
    this.memory = new Float64Array(length);
    for (const [term, start] of this.kept) layout.fill(term, this.memory, start);
    this.links = new Int32Array(layout.links.reduce((sum, own) => sum + 2 * own.row.length + own.rowStart.length, 0));
    let end = 0;
    const placed = (list: Int32Array): number => (this.links.set(list, end), (end += list.length) - list.length);
    for (const { row, column, rowStart } of layout.links)
      this.linkStarts.push({ row: placed(row), column: placed(column), rowStart: placed(rowStart) });

    const none = new Float64Array(0);
    this.routineOf(this.codeToKeep([...this.kept.keys()], CONSTANT))(0, none, none);
    const clock = this.routineOf(this.codeToKeep([...this.kept.keys()], WITH_TIME));
    this.setTime = (t) => void clock(t, none, none);
  }

  /** `write` may ask for the values of `roots`, in loops of the shapes that the constructor was told of. */
  routine(roots: Term[], write: (loop: Loop) => void): Routine {
    const lines = this.codeToKeep(termsUnder(roots), WITH_STATE);
    write((shape, body) => this.loop(lines, shape, body));
    return this.routineOf(lines);
  }

  /** Writes the terms' values one after another, each in its shape. */
  writer(roots: [Term, Shape][]): Routine {
    let start = 0;
    return this.routine(
      roots.map(([term]) => term),
      (loop) => {
        for (const [term, shape] of roots) {
          loop(shape, ({ value, index, line }) => line(`out[${start} + ${index(shape)}] = ${value(term)};`));
          start += this.layout.count(shape);
        }
      },
    );
  }

  private routineOf(lines: string[]): Routine {
    const [code, { memory, links }] = [compiled(['let sound = 1;', ...lines, 'return sound;'].join('\n')), this];
    this.names = 0;
    return (t, y, out) => code(t, y, out, memory, links);
  }

  private codeToKeep(terms: Term[], varies: number): string[] {
    const lines: string[] = [];
    for (const term of terms.filter((own) => this.kept.has(own) && own.op !== 'data' && own.varies === varies)) {
      const store = (places: Place[], value: string): string =>
        `m[${this.kept.get(term)} + ${this.indexOf(term.shape, places)}] = ${value};`;
      if (term.op === 'total' || term.op === 'rowSum') this.addUp(lines, term, store);
      else
        this.nest(lines, term.shape, (places) =>
          lines.push(store(places, this.valueOf(term, places, lines, new Map(), true))),
        );
    }
    return lines;
  }

  private addUp(lines: string[], term: Term, store: (places: Place[], value: string) => string): void {
    const {
      value: k,
      args: [inner],
      shape,
    } = term;
    const { column, rowStart } = this.layout.links[k];
    if (term.op === 'rowSum' && column.length <= UNROLLED)
      return this.nest(lines, shape.with(k, SAME), (outer) => {
        const known = new Map<string, string>();
        for (let member = 0; member < this.layout.sizes[k]; member++) {
          const parts = Array.from({ length: rowStart[member + 1] - rowStart[member] }, (_, n) => {
            const pair = rowStart[member] + n;
            const place = { member: `${member}`, pair: `${pair}`, column: `${column[pair]}` };
            return this.valueOf(inner, outer.with(k, place), lines, known);
          });
          lines.push(store(outer.with(k, { member: `${member}` }), parts.join(' + ') || '0'));
        }
      });
    this.nest(lines, shape, (outer) => {
      const [{ member }, starts] = [outer[k], this.linkStarts[k]];
      const [from, to, place] =
        term.op === 'total'
          ? ['0', `${this.layout.sizes[k]}`, { member: 'j' }]
          : [
              `links[${starts.rowStart} + ${member}]`,
              `links[${starts.rowStart + 1} + ${member}]`,
              { member, pair: 'j', column: `links[${starts.column} + j]` },
            ];
      lines.push(`let sum = 0;`, `for (let j = ${from}, end = ${to}; j < end; j++) {`);
      lines.push(`sum += ${this.valueOf(inner, outer.with(k, place), lines, new Map())};`, '}', store(outer, 'sum'));
    });
  }

  private nest(lines: string[], shape: Shape, body: (places: Place[]) => void): void {
    const lengths = this.layout.lengths(shape);
    lines.push('{');
    const places = shape.map((kind, k): Place => {
      if (kind === SAME) return { member: '0' };
      lines.push(`for (let i${k} = 0; i${k} < ${lengths[k]}; i${k}++) {`);
      if (kind === BY_MEMBER) return { member: `i${k}` };
      const { row, column } = this.linkStarts[k];
      lines.push(`const row${k} = links[${row} + i${k}], column${k} = links[${column} + i${k}];`);
      return { member: `row${k}`, pair: `i${k}`, column: `column${k}` };
    });
    body(places);
    lines.push('}'.repeat(1 + shape.filter((kind) => kind !== SAME).length));
  }

  private loop(lines: string[], shape: Shape, body: (block: Block) => void): void {
    const known = new Map<string, string>();
    this.nest(lines, shape, (places) =>
      body({
        value: (term) => this.valueOf(term, places, lines, known),
        index: (own, across) =>
          this.indexOf(own, across ? places.map(({ member, column = member }) => ({ member: column })) : places),
        line: (code) => lines.push(code),
      }),
    );
  }

  private indexOf(shape: Shape, places: Place[]): string {
    const strides = this.layout.strides(shape);
    const parts = shape.flatMap((kind, k) =>
      kind === SAME
        ? []
        : `${kind === BY_PAIR ? places[k].pair : places[k].member}${strides[k] > 1 ? ` * ${strides[k]}` : ''}`,
    );
    return parts.join(' + ') || '0';
  }

  /** `known` has the name of each value that the block has already. */
  private valueOf(
    term: Term,
    places: Place[],
    lines: string[],
    known: Map<string, string>,
    isBeingKept = false,
  ): string {
    const { op, value, args, shape } = term;
    if (op === 'number') return `(${value})`;
    if (op === 'time') return 't';
    if (op === 'column')
      return this.valueOf(args[0], places.with(value, { member: places[value].column as string }), lines, known);
    const index = this.indexOf(shape, places);
    const key = `${term.id} ${index}`;
    if (known.has(key)) return known.get(key) as string;
    let code = `m[${this.kept.get(term)} + ${index}]`;
    // A solver's trial states can dip below zero, where no formula need make sense.
    if (op === 'state') code = `y[${value * this.cells} + ${index}]; if (v${this.names} < 0) v${this.names} = 0`;
    else if (isBeingKept || !this.kept.has(term)) {
      const write: (...own: string[]) => string = OPERATIONS[op as Operation];
      code = write(...args.map((arg) => this.valueOf(arg, places, lines, known)));
    }
    const name = `v${this.names++}`;
    lines.push(`let ${name} = ${code};`);
    known.set(key, name);
    return name;
  }
}

/** The values of terms that need no state, at time 0. */
export function valuesOf(sizes: number[], roots: [Term, Shape][]): Float64Array {
  const program = new Program(sizes, roots);
  const values = new Float64Array(roots.reduce((sum, [, shape]) => sum + program.layout.count(shape), 0));
  program.setTime(0);
  program.writer(roots)(0, values, values);
  return values;
}
