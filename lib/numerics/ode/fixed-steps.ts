// A Runge-Kutta step of a fixed length, and its exact adjoint. With fixed steps the likelihood is smooth in the parameters, which it
// is not under a solver that adapts. The method is the fifth-order one of Dormand and Prince.
import type { Region, Routine } from '../assembly/assembly.js';
import type { Code, Within } from '../assembly/code.js';
import { load, pair, real, whole, ZERO, type Pair, type Real, type Whole } from '../assembly/instructions.js';
import { NODES, STAGES } from './dormand-prince.js';
import type { OdeSystem } from './system.js';

/** A step leaves so many states on a tape, the first being the one that it starts from. Its result follows them. */
export const STATES_A_STEP = STAGES.length - 1;
const RESULT = STAGES[STATES_A_STEP];
/** The rates are taken so far inside a step, so that at its ends they are those of its own side of a switch. */
const INSIDE = 2e-8;

type Equations = Omit<OdeSystem, 'blocks'>;

function timeOf(stage: number, t: Real, h: Real): Real {
  const inset = stage === 0 ? INSIDE : NODES[stage] === 1 ? -INSIDE : 0;
  return real.add(t, real.add(real.multiply(h, real.of(NODES[stage])), real.of(inset)));
}

/** Writes the weights times the step's length, and gives what adds up some arrays by them. */
function combination(
  { assembly }: Equations,
  code: Code,
  h: Real,
  parts: [number, Region][],
): (at: Within, skipped?: number) => Pair {
  const used = parts.filter(([weight]) => weight !== 0);
  const weights = used.map(([weight]) => code.variable('pair', pair.multiply(pair.both(h), assembly.number(weight))));
  return (at, skipped) =>
    used.map(([, { address }], k) => pair.multiply(weights[k], load(at(address, skipped)))).reduce(pair.add);
}

const placeOf = (tape: Whole, stage: number, size: number): Whole => whole.add(tape, whole.of(8 * stage * size));

/** Takes a time, a length, and the addresses of the tape and of the tallies' totals. Returns 1 if all slopes made sense. */
export function forwardStep(equations: Equations): Routine {
  const { assembly, size, tallies } = equations;
  const slopes = RESULT.map(() => assembly.array(size + tallies));
  return assembly.define(['real', 'real', 'whole', 'whole'], (code, t, h, tape, totals) => {
    slopes.forEach(({ address }, stage) => {
      const sense = equations.slopes.call(timeOf(stage, t, h), placeOf(tape, stage, size), whole.of(address));
      code.returnWhen(real.equal(sense, real.of(0)), real.of(0));
      const gain = combination(
        equations,
        code,
        h,
        STAGES[stage + 1].map((weight, k) => [weight, slopes[k]]),
      );
      code.inPairs(size, (at) =>
        code.store(at(tape, (stage + 1) * size), pair.greater(ZERO, pair.add(load(at(tape)), gain(at)))),
      );
      if (stage + 1 === STATES_A_STEP) code.inPairs(tallies, (at) => code.add(at(totals), gain(at, size)));
    });
    return real.of(1);
  });
}

/** The arrays and the code with which slopes of some quantity go back through the equations. */
export interface Adjoint {
  /** By each state, and then by each tally's total. */
  slopes: Region;
  /** By each of the equations' results. */
  seeds: Region;
  /** Takes a time, and the addresses of a state and of the slopes by it that follow from the seeds. */
  back: Routine;
}

/** Takes a time, a length and the address of the tape. It turns the slopes by the step's result into those by its start. */
export function backwardStep(equations: Equations, { slopes, seeds, back }: Adjoint): Routine {
  const { assembly, size, tallies } = equations;
  const byStage = RESULT.map(() => assembly.array(size));
  return assembly.define(['real', 'real', 'whole'], (code, t, h, tape) => {
    /** A state that was cut off at 0 passes nothing back. */
    const cut = ({ address }: Region, stage: number): void =>
      code.inPairs(size, (at) =>
        code.store(at(address), pair.and(pair.less(ZERO, load(at(tape, stage * size))), load(at(address)))),
      );
    cut(slopes, STATES_A_STEP);
    for (let stage = STATES_A_STEP - 1; stage >= 0; stage--) {
      const later = byStage.flatMap((own, k): [number, Region][] => (k > stage ? [[STAGES[k][stage], own]] : []));
      const seed = combination(equations, code, h, [[RESULT[stage], slopes], ...later]);
      const ofTally =
        RESULT[stage] === 0 ? (): Pair => ZERO : combination(equations, code, h, [[RESULT[stage], slopes]]);
      code.inPairs(size, (at) => code.store(at(seeds.address), seed(at)));
      code.inPairs(tallies, (at) => code.store(at(seeds.address, size), ofTally(at, size)));
      code.ignore(back.call(timeOf(stage, t, h), placeOf(tape, stage, size), whole.of(byStage[stage].address)));
      cut(byStage[stage], stage);
    }
    code.inPairs(size, (at) =>
      code.add(at(slopes.address), byStage.map(({ address }) => load(at(address))).reduce(pair.add)),
    );
  });
}
