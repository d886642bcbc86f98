// The code of a model's differential equations.
import type { Code } from '../../numerics/assembly/code.js';
import { pair, real, sumOfBoth, ZERO, type Whole } from '../../numerics/assembly/instructions.js';
import { TOO_MANY } from '../../numerics/formulas/operations.js';
import type { Moment } from '../../numerics/formulas/evaluation.js';
import type { Workshop } from './engine.js';

/** Writes the slope of each state, and then of each tally, to `out`. Returns the test of whether they make sense. */
export function writeSlopes(
  { compiled, program }: Pick<Workshop, 'compiled' | 'program'>,
  code: Code,
  moment: Moment,
  out: number | Whole,
  slopes = compiled.slopes(),
): Whole {
  const { full } = compiled.system.terms;
  const events = code.variable('pair', ZERO);
  program.evaluate(code, moment, (loop) =>
    loop(full, (here, value) => {
      slopes.forEach((slope, k) => code.store(here.in(out, full, k * compiled.cells), value(slope)));
      code.set(events, pair.add(events, value(compiled.events)));
    }),
  );
  return real.less(sumOfBoth(events), real.of(TOO_MANY));
}
