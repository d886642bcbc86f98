// The code that moves whole people one event at a time.
import type { Code } from '../../numerics/assembly/code.js';
import { load, loadReal, pair, real, whole, ZERO, type Pair, type Real } from '../../numerics/assembly/instructions.js';
import { standard } from '../../numerics/assembly/standard.js';
import type { Body, Loop, Moment } from '../../numerics/formulas/evaluation.js';
import { writeTransfer } from './departures.js';
import type { Workshop } from './engine.js';
import { NONE } from './system.js';

/** The random numbers of so many events are drawn together, for so many rounds at most. */
const [EVENTS_A_ROUND, ROUNDS] = [16, 32];

/** A way to hold the people, and to choose who moves. */
interface Chooser {
  y: Moment['y'];
  /** Returns the variable with the events a day. */
  weigh(loop: Loop): Real;
  /** Moves one person by the reaction at which the events a day add up to `level`. */
  choose(loop: Loop, level: Real): void;
  finish(): void;
}

function inMemory(workshop: Workshop, code: Code): Chooser {
  const { compiled, program } = workshop;
  const y = program.state.address;
  return {
    y,
    weigh(loop) {
      const total = code.variable('real', real.of(0));
      const add: Body = (_, value) => code.set(total, real.add(total, pair.first(value(compiled.events))));
      loop(compiled.system.terms.full, add, true);
      return total;
    },
    choose(loop, level) {
      const rest = code.variable('real', level);
      code.block((done) => {
        for (const along of new Set(compiled.transitions.map((own) => own.along))) {
          const group = compiled.transitions.filter((own) => own.along === along);
          const search: Body = (here, value) => {
            for (const own of group) {
              code.set(rest, real.subtract(rest, pair.first(value(compiled.flux(own)))));
              code.when(
                real.less(rest, real.of(0)),
                () => (writeTransfer(workshop, code, own, here, y, real.of(1)), done()),
              );
            }
          };
          loop(compiled.loopOf(group[0]), search, true);
        }
      });
    },
    finish() {},
  };
}

/** With no strata the people fit in variables, and choosing needs no branch, which the processor would guess wrong half the time. */
function inVariables({ compiled, program, sums }: Workshop, code: Code): Chooser {
  const flows = compiled.transitions.filter(({ along }) => along === undefined);
  const y = compiled.leaving.map((_, block) => code.variable('pair', load(program.state.at(block))));
  const counts = flows.map(() => code.variable('pair', ZERO));
  const upTo: Pair[] = [];
  return {
    y,
    weigh(loop) {
      loop(compiled.system.terms.full, (_, value) => {
        for (const flux of flows.map((own) => value(compiled.flux(own))))
          upTo.push(upTo.length > 0 ? code.variable('pair', pair.add(upTo[upTo.length - 1], flux)) : flux);
      });
      return pair.first(upTo.at(-1) ?? ZERO);
    },
    choose(_, level) {
      const [both, one] = [code.variable('pair', pair.both(level)), program.assembly.number(1)];
      flows.forEach(({ from, to }, k) => {
        const [isPast, isShort] = [pair.and(one, pair.atMost(upTo[k - 1] ?? ZERO, both)), pair.less(both, upTo[k])];
        const taken = code.variable('pair', pair.and(k > 0 ? isPast : one, isShort));
        if (from !== NONE) code.set(y[from], pair.subtract(y[from], taken));
        if (to !== NONE) code.set(y[to], pair.add(y[to], taken));
        code.set(counts[k], pair.add(counts[k], taken));
      });
    },
    finish() {
      y.forEach((people, block) => code.store(program.state.at(block), people));
      flows.forEach(({ tally }, k) => tally === NONE || code.add(sums.at(tally), counts[k]));
    },
  };
}

/**
 * From `t` toward `end`, at the rates of the middle. Returns the time of the first event that is too late, which is Infinity if
 * nothing can happen. It returns an earlier time if the events a day reach `most`, or after many events.
 */
export function writeEvents(workshop: Workshop, code: Code, t: Real, end: Real, most: Real): Real {
  const { compiled, program } = workshop;
  const chooser = (compiled.cells === 1 ? inVariables : inMemory)(workshop, code);
  const moment = { t: code.variable('real', real.multiply(real.add(t, end), real.of(0.5))), y: chooser.y };
  const drawn = program.assembly.array(2 * EVENTS_A_ROUND).address;
  code.block((stop) =>
    code.countTo(whole.of(ROUNDS), 1, () => {
      code.write(standard('drawEvents', whole.of(drawn), whole.of(EVENTS_A_ROUND)));
      code.countTo(whole.of(16 * EVENTS_A_ROUND), 16, (at) =>
        program.evaluate(code, moment, (loop) => {
          const total = chooser.weigh(loop);
          const [wait, choice] = [0, 8].map((offset) => loadReal({ at, offset: drawn + offset, gap: 0 }));
          stop(whole.not(real.less(total, most)));
          code.set(t, real.add(t, real.divide(wait, real.abs(total))));
          stop(whole.not(real.less(t, end)));
          chooser.choose(loop, real.multiply(choice, total));
        }),
      );
    }),
  );
  chooser.finish();
  return t;
}
