// Loops over the strata, and where in an array a loop stands.
import type { Region } from '../assembly/assembly.js';
import type { Code } from '../assembly/code.js';
import { ORIGIN, whole, type Address, type Whole } from '../assembly/instructions.js';
import type { Layout } from './layout.js';
import { BY_MEMBER, BY_PAIR, SAME, type Shape } from './terms.js';

/** A number, or a variable that holds one. */
type Index = number | Whole;

/** Along one stratum. Within a matrix, `member` is the row. */
export interface Place {
  member: Index;
  pair?: Index;
  column?: Index;
}

export class Position {
  /** Along the stratum `twin`, if there is one, it takes in the next member too. */
  constructor(
    private readonly layout: Layout,
    readonly places: Place[],
    readonly twin?: number,
  ) {}

  with(stratum: number, place: Place): Position {
    return new Position(this.layout, this.places.with(stratum, place), this.twin);
  }

  /** That of a matrix's column. */
  across(stratum: number): Position {
    return this.with(stratum, { member: this.places[stratum].column as Index });
  }

  /** Whether something of this shape has two values here. */
  hasTwo(shape: Shape): boolean {
    return this.twin !== undefined && shape[this.twin] !== SAME;
  }

  /** In an array of that shape, which begins `skipped` numbers after the address `start`. */
  in(start: Index, shape: Shape, skipped = 0): Address {
    const strides = this.layout.strides(shape);
    let [at, offset] = typeof start === 'number' ? [ORIGIN, start + 8 * skipped] : [start, 8 * skipped];
    for (let k = 0; k < shape.length; k++) {
      if (shape[k] === SAME) continue;
      const index = (shape[k] === BY_PAIR ? this.places[k].pair : this.places[k].member) as Index;
      if (typeof index === 'number') offset += 8 * strides[k] * index;
      else at = whole.add(at, whole.multiply(index, whole.of(8 * strides[k])));
    }
    return { at, offset, gap: this.hasTwo(shape) ? 8 * strides[this.twin as number] : 0 };
  }
}

export interface Looping {
  layout: Layout;
  /** For each stratum, the row and the column of each link, as whole numbers. */
  links: Region[];
}

/** Unless `singly`, it goes two members at a time along the last stratum that allows it. `body` may then be written twice. */
export function loop(
  code: Code,
  { layout, links }: Looping,
  shape: Shape,
  singly: boolean,
  body: (position: Position) => void,
): void {
  const lengths = layout.lengths(shape);
  const twin = singly ? -1 : shape.findLastIndex((kind, k) => kind === BY_MEMBER && lengths[k] > 1);
  function nest(places: Place[], isPair: boolean): void {
    const [k, length] = [places.length, lengths[places.length]];
    if (k === shape.length) return body(new Position(layout, places, isPair ? twin : undefined));
    const inner = (place: Place, own = isPair): void => nest([...places, place], own);
    if (shape[k] === BY_PAIR) {
      if (length === 0) return;
      return code.countTo(whole.of(length), 1, (pair) => {
        const at = whole.multiply(pair, whole.of(8));
        const [member, column] = [0, 4].map((end) => code.variable('whole', whole.load(at, links[k].address + end)));
        inner({ member, pair, column });
      });
    }
    const step = k === twin ? 2 : 1;
    const end = length - (length % step);
    if (end === step) inner({ member: 0 }, isPair || k === twin);
    else code.countTo(whole.of(end), step, (member) => inner({ member }, isPair || k === twin));
    if (end < length) inner({ member: end });
  }
  nest([], false);
}
