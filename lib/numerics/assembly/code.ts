// The body of one function: its variables, branches and loops.
import { InputError } from '../../core/errors.js';
import { load, loadReal, pair, real, store, storeReal, unsigned, whole } from './instructions.js';
import type { Address, Pair, Real, Whole } from './instructions.js';

export const TYPES = { whole: '\x7f', real: '\x7c', pair: '\x7b' };
export type Type = keyof typeof TYPES;

/** More would not fit on the stack. */
const MAX_VARIABLES = 25_000;
const FEW = 6;
const [BLOCK, LOOP, IF, END, JUMP, JUMP_IF, RETURN] = [
  '\x02\x40',
  '\x03\x40',
  '\x04\x40',
  '\x0b',
  '\x0c',
  '\x0d',
  '\x0f',
];

/** An array's place in a loop over several arrays at once. `start` is an address, or a variable that holds one. */
export type Within = (start: number | Whole, skipped?: number) => Address;

export class Code {
  readonly parameters: string[];
  private text = '';
  private types = '';
  private count = 0;
  /** How many blocks are open. A jump counts them outwards. */
  private depth = 0;

  constructor(parameters: Type[]) {
    this.parameters = parameters.map(() => '\x20' + unsigned(this.count++));
  }

  /** Returns the code that reads it. */
  variable(type: Type, value?: string): string {
    if (this.count >= MAX_VARIABLES) throw new InputError('The model has too many terms to be compiled.');
    const name = '\x20' + unsigned(this.count++);
    this.types += '\x01' + TYPES[type];
    if (value !== undefined) this.set(name, value);
    return name;
  }

  set(variable: string, value: string): void {
    this.text += value + '\x21' + variable.slice(1);
  }

  write(code: string): void {
    this.text += code;
  }

  /** Works it out, as for a call, and drops its value. */
  ignore(value: string): void {
    this.text += value + '\x1a';
  }

  store(address: Address, value: Pair): void {
    this.write(store(address, address.gap > 8 ? this.variable('pair', value) : value));
  }

  add(address: Address, value: Pair): void {
    this.store(address, pair.add(load(address), value));
  }

  addReal(address: Address, value: Real): void {
    this.text += storeReal(address, real.add(loadReal(address), value));
  }

  /** Returns what `body` writes, so that other code can go before it. */
  aside(body: () => void): string {
    const before = this.text;
    this.text = '';
    body();
    const written = this.text;
    this.text = before;
    return written;
  }

  private inside(opening: string, body: () => void): void {
    this.text += opening;
    this.depth++;
    body();
    this.depth--;
    this.text += END;
  }

  when(test: Whole, body: () => void): void {
    this.inside(test + IF, body);
  }

  returnWhen(test: Whole, result: Real): void {
    this.when(test, () => this.write(result + RETURN));
  }

  /** `leave` writes a jump to the end of the block, which is taken if its test holds. */
  block(body: (leave: (test?: Whole) => void) => void): void {
    const level = this.depth + 1;
    this.inside(BLOCK, () =>
      body((test) => this.write((test === undefined ? JUMP : test + JUMP_IF) + unsigned(this.depth - level))),
    );
  }

  repeat(body: (leave: (test?: Whole) => void) => void): void {
    this.block((leave) => this.inside(LOOP, () => (body(leave), this.write(JUMP + '\x00'))));
  }

  /** Counts from 0, and must be known to go round at least once. */
  countTo(end: Whole, step: number, body: (counter: Whole) => void): void {
    const counter = this.variable('whole', whole.of(0));
    this.inside(LOOP, () => {
      body(counter);
      this.set(counter, whole.add(counter, whole.of(step)));
      this.write(whole.less(counter, end) + JUMP_IF + '\x00');
    });
  }

  /** Goes through arrays of `length` numbers two at a time, and takes an odd one at the end alone. */
  inPairs(length: number, body: (within: Within) => void): void {
    const placed =
      (at: Whole, gap: number): Within =>
      (start, skipped = 0) =>
        typeof start === 'number'
          ? { at, offset: start + 8 * skipped, gap }
          : { at: whole.add(at, start), offset: 8 * skipped, gap };
    // A number that was just stored alone is slow to load as half of a pair.
    if (length <= FEW) {
      for (let k = 0; k < length; k++) body(placed(whole.of(8 * k), 0));
      return;
    }
    const even = 8 * (length - (length % 2));
    this.countTo(whole.of(even), 16, (at) => body(placed(at, 8)));
    if (length % 2 === 1) body(placed(whole.of(even), 0));
  }

  /** As a module holds it. */
  finish(result: Real): string {
    const body = unsigned(this.types.length / 2) + this.types + this.text + result + END;
    return unsigned(body.length) + body;
  }
}
