// The explicit Runge-Kutta pair of orders 5 and 4 of Dormand and Prince (1980), with Shampine's (1986) values within a step.
import type { Region, Routine } from '../assembly/assembly.js';
import type { Code, Within } from '../assembly/code.js';
import { load, pair, real, whole, ZERO, type Pair, type Whole } from '../assembly/instructions.js';
import type { Method, OdeSystem, Workings } from './system.js';

/** A tally's error is measured against its gain in one step, which is far stricter than against its sum. */
const TALLY_ALLOWANCE = 10;

export const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
/** Each stage's state, from the slopes of those before it. The last is the step's result. */
export const STAGES = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
];
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
/** What a cubic through both ends lacks, as a multiple of θ²(1 − θ)², where θ is the share of the step. */
const BEYOND_CUBIC = [
  -12715105075 / 11282082432,
  0,
  87487479700 / 32700410799,
  -10690763975 / 1880347072,
  701980252875 / 199316789632,
  -1453857185 / 822651844,
  69997945 / 29380423,
];
const LAST = STAGES.length - 1;

/** Where the states go, and the code that takes what each tally gains. */
interface Outlet {
  states: Region;
  takeGain?(this: void, code: Code, at: Within, gain: Pair): void;
}

export class DormandPrince implements Method {
  readonly order = 5;
  readonly cost = LAST;
  length = 0.1;
  private readonly attempting: Routine;
  private readonly reading: Routine;
  /** The addresses of the first and the last slopes, which change places after a step. */
  private first: number;
  private last: number;
  private hasFirst = false;

  /** `within` takes what `read` works out. */
  constructor(
    private readonly system: OdeSystem,
    private readonly workings: Workings,
    within: Outlet,
  ) {
    const { assembly, size, tallies } = system;
    const slopes = STAGES.map(() => assembly.array(size + tallies).address);
    [this.first, this.last] = [slopes[0], slopes[LAST]];
    const all = (first: Whole, last: Whole): (number | Whole)[] => [first, ...slopes.slice(1, LAST), last];
    this.attempting = assembly.define(['real', 'real', 'whole', 'whole'], (code, t, h, first, last) =>
      this.writeAttempt(code, t, h, all(first, last)),
    );
    this.reading = assembly.define(['real', 'real', 'whole', 'whole'], (code, share, h, first, last) =>
      this.writeReading(code, share, h, all(first, last), within),
    );
  }

  /** The slopes by their weights, of which those that are missing count for nothing. */
  private weighted(slopes: (number | Whole)[], weights: (Pair | undefined)[], at: Within, skipped: number): Pair {
    return weights
      .flatMap((weight, k) => (weight ? pair.multiply(weight, load(at(slopes[k], skipped))) : []))
      .reduce(pair.add);
  }

  private writeStage(
    code: Code,
    slopes: (number | Whole)[],
    weights: (Pair | undefined)[],
    { states, takeGain }: Outlet,
  ): void {
    const { size, tallies } = this.system;
    code.inPairs(size, (at) => {
      const value = pair.add(load(at(this.workings.state.address)), this.weighted(slopes, weights, at, 0));
      // A trial state can dip below zero, where no formula need make sense.
      code.store(at(states.address), pair.greater(ZERO, value));
    });
    if (takeGain) code.inPairs(tallies, (at) => takeGain(code, at, this.weighted(slopes, weights, at, size)));
  }

  private writeAttempt(code: Code, t: string, h: string, slopes: (number | Whole)[]): string {
    const { assembly, size, tallies } = this.system;
    const { state, next, trial, absolute, relative } = this.workings;
    const scaled = (weights: number[]): (Pair | undefined)[] =>
      weights.map((own) =>
        own ? code.variable('pair', pair.multiply(pair.both(h), assembly.number(own))) : undefined,
      );
    const result: Outlet = { states: next, takeGain: (_, at, gain) => code.store(at(next.address, size), gain) };
    for (let stage = 1; stage <= LAST; stage++) {
      const [out, target] = [stage < LAST ? { states: trial } : result, slopes[stage]];
      this.writeStage(code, slopes, scaled(STAGES[stage]), out);
      const time = real.add(t, real.multiply(h, real.of(NODES[stage])));
      const sense = this.system.slopes.call(
        time,
        whole.of(out.states.address),
        typeof target === 'number' ? whole.of(target) : target,
      );
      code.returnWhen(real.equal(sense, real.of(0)), real.of(NaN));
    }
    const [worst, weights] = [code.variable('pair', ZERO), scaled(ERROR)];
    const judge = (at: Within, skipped: number, scale: Pair, share: number): void => {
      const allowed = pair.add(
        load(at(absolute.address, skipped)),
        pair.multiply(assembly.number(share * relative), scale),
      );
      code.set(worst, pair.greater(worst, pair.divide(pair.abs(this.weighted(slopes, weights, at, skipped)), allowed)));
    };
    code.inPairs(size, (at) => judge(at, 0, pair.add(load(at(state.address)), load(at(next.address))), 0.5));
    code.inPairs(tallies, (at) => judge(at, size, pair.abs(load(at(next.address, size))), TALLY_ALLOWANCE));
    return real.max(pair.first(worst), pair.second(worst));
  }

  private writeReading(code: Code, share: string, h: string, slopes: (number | Whole)[], out: Outlet): void {
    const { multiply, subtract, add, of } = real;
    const rest = subtract(of(1), share);
    const both = code.variable('real', multiply(share, rest));
    const weights = BEYOND_CUBIC.map((beyond, k) => {
      if (beyond === 0) return undefined;
      const result = multiply(of(STAGES[LAST][k] ?? 0), multiply(share, add(share, add(both, both))));
      const ofEnd = k === 0 ? multiply(both, rest) : k === LAST ? multiply(both, subtract(of(0), share)) : of(0);
      const weight = add(add(result, ofEnd), multiply(of(beyond), multiply(both, both)));
      return code.variable('pair', pair.both(multiply(h, weight)));
    });
    this.writeStage(code, slopes, weights, out);
  }

  attempt(t: number, length: number): number {
    this.hasFirst ||= this.system.slopes.run(t, this.workings.state.address, this.first) === 1;
    return this.hasFirst ? this.attempting.run(t, length, this.first, this.last) : NaN;
  }

  /** Works out what holds after a share of the last attempt, which must not yet have been accepted. */
  read(share: number, length: number): void {
    this.reading.run(share, length, this.first, this.last);
  }

  /** The last slope of one step is the first of the next. */
  accept(): void {
    const { first } = this;
    this.first = this.last;
    this.last = first;
  }

  forget(): void {
    this.hasFirst = false;
  }
}
