// A WebAssembly module in the making, with the arrays that its functions work on. All are declared first, and then it is started.
import { InputError } from '../../core/errors.js';
import { Code, TYPES, type Type } from './code.js';
import { load, ORIGIN, real, unsigned, type Address, type Pair, type Real } from './instructions.js';
import { FIRST_ADDRESS, STANDARD, STANDARD_NAMES, standardFunctions, type StandardFunctions } from './standard.js';

const PAGE = 65_536;
const MAX_BYTES = 2e9;
const MAX_CODE = 6e6;
const NOTHING = new Float64Array(0);

/** An array in the module's memory. Its `values` are there once the module has started. */
export class Region {
  values: Float64Array = NOTHING;

  constructor(
    readonly address: number,
    readonly length: number,
  ) {}

  at(place: number): Address {
    return { at: ORIGIN, offset: this.address + 8 * place, gap: 0 };
  }
}

/** A function of the module. It can be `run` once the module has started. */
export class Routine {
  run!: (...args: number[]) => number;

  constructor(readonly index: number) {}

  call(...args: string[]): Real {
    return args.join('') + '\x10' + unsigned(this.index);
  }
}

const list = (items: string[]): string => unsigned(items.length) + items.join('');
const sized = (text: string): string => unsigned(text.length) + text;
const section = (id: number, items: string[]): string => String.fromCharCode(id) + sized(list(items));
const typesOf = (types: Type[]): string => list(types.map((type) => TYPES[type]));
const signature = (types: Type[], results: Type[] = ['real']): string => '\x60' + typesOf(types) + typesOf(results);
const STANDARD_TYPES = STANDARD_NAMES.map((name) => signature(STANDARD[name].takes, STANDARD[name].gives));
const IMPORTS = section(2, [
  ...STANDARD_NAMES.map((name, k) => sized('standard') + sized(name) + '\x00' + unsigned(k)),
  sized('env') + sized('memory') + '\x02\x00\x00',
]);

const MOST_MODULES = 40;
/** A model with other numbers has the same code, which the engine has already optimised. */
const modules = new Map<string, WebAssembly.Module>();

function moduleOf(text: string): WebAssembly.Module {
  if (text.length > MAX_CODE) throw new InputError('The model has too many terms to be compiled.');
  const known = modules.get(text);
  if (known) return known;
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  if (modules.size >= MOST_MODULES) modules.clear();
  return modules.set(text, new WebAssembly.Module(bytes)).get(text) as WebAssembly.Module;
}

export class Assembly {
  standard!: StandardFunctions;
  bytes = FIRST_ADDRESS;
  private readonly regions: Region[] = [];
  private readonly numbers = new Map<number, number>();
  private readonly routines: { routine: Routine; type: string; body: string }[] = [];

  array(length: number): Region {
    const region = new Region(this.bytes, length);
    this.bytes += 8 * (length + (length % 2));
    if (this.bytes > MAX_BYTES) throw new InputError('The model needs more than 2 GB of working memory.');
    this.regions.push(region);
    return region;
  }

  /** Numbers stand in memory, so that a change to one seldom changes the code. */
  number(value: number): Pair {
    if (!this.numbers.has(value)) this.numbers.set(value, (this.bytes += 16) - 16);
    return load({ at: ORIGIN, offset: this.numbers.get(value) as number, gap: 0 });
  }

  /** `write` gets the variables that hold the arguments, and may return the code of a result. */
  define(parameters: Type[], write: (code: Code, ...args: string[]) => Real | void): Routine {
    const code = new Code(parameters);
    const body = code.finish(write(code, ...code.parameters) ?? real.of(0));
    const routine = new Routine(STANDARD_NAMES.length + this.routines.length);
    this.routines.push({ routine, type: signature(parameters), body });
    return routine;
  }

  start(): void {
    const { routines } = this;
    const indices = routines.map(({ routine }) => unsigned(routine.index));
    const text = [
      '\x00asm\x01\x00\x00\x00',
      section(1, [...STANDARD_TYPES, ...routines.map(({ type }) => type)]),
      IMPORTS,
      section(3, indices),
      section(
        7,
        indices.map((index, k) => sized(`${k}`) + '\x00' + index),
      ),
      section(
        10,
        routines.map(({ body }) => body),
      ),
    ];
    // It is never grown, as that would detach its buffer, after which V8 slows every typed array.
    const memory = new WebAssembly.Memory({ initial: Math.ceil(this.bytes / PAGE) });
    const [standard, all] = [(this.standard = standardFunctions(memory)), new Float64Array(memory.buffer)];
    const { exports } = new WebAssembly.Instance(moduleOf(text.join('')), { standard, env: { memory } });
    routines.forEach(({ routine }, k) => (routine.run = exports[k] as Routine['run']));
    for (const own of this.regions) own.values = all.subarray(own.address / 8, own.address / 8 + own.length);
    for (const [value, address] of this.numbers) all[address / 8] = value;
  }
}
