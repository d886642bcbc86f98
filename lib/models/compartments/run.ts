// Runs of a model, day by day, with its pulses.
import { InputError } from '../../core/errors.js';
import { stateFor } from '../../numerics/random.js';
import { Compiled } from './compiled.js';
import { Days, MOST_PEOPLE } from './days.js';
import { borrowMachine, type Machine, type Method } from './machine.js';
import { quantitiesOf } from './recorder.js';
import { copiesFor, sideBySide } from './side-by-side.js';
import type { Quantity } from './simulation.js';
import type { System } from './system.js';

export interface RunSettings extends Method {
  days: number;
  seed: number;
  /** How many there will be in all. */
  runs?: number;
}

const MAX_RECORDED = 1e8;

export function checkRecorded(series: number, days: number, runs: number): void {
  const count = series * (days + 1) * runs;
  if (count > MAX_RECORDED)
    throw new InputError(
      `${series} series × ${days + 1} days × ${runs} runs make ${count} values, and the limit is ${MAX_RECORDED}.`,
    );
}

export class Runner {
  readonly quantities: Quantity[];
  readonly series: number;
  readonly compiled: Compiled;
  /** Lets another runner have its code and memory. It cannot run after that. */
  readonly release: () => void;
  private readonly first: Float64Array;
  private readonly machine: Machine;
  private readonly key: number[];
  private readonly passing: Days;
  private readonly doubts: string[] = [];

  constructor(
    system: System,
    private readonly settings: RunSettings,
    runsToKeep = 1,
  ) {
    const { days, stochastic, stepsADay, seed } = settings;
    const compiled = (this.compiled = new Compiled(system));
    this.quantities = quantitiesOf(compiled);
    this.series = this.quantities.reduce((sum, { series }) => sum + series.length, 0);
    checkRecorded(this.series, days, runsToKeep);
    const copies = stepsADay ? copiesFor(compiled.size, settings.runs ?? 1) : 1;
    const all = copies > 1 ? new Compiled(sideBySide(system, copies)) : compiled;
    ({ made: this.machine, giveBack: this.release } = borrowMachine(all, copies, settings));
    this.key = stateFor([seed, 'model']);
    this.first = this.machine.firstState(all);
    if (stochastic) this.makeWhole();
    this.passing = new Days(this.machine, days);
  }

  warnings(): string[] {
    return [...this.doubts, ...this.machine.engine.warnings()];
  }

  private makeWhole(): void {
    const [{ first }, { compiled, copies }] = [this, this.machine.workshop];
    if (first.some((people) => people > MOST_PEOPLE))
      throw new InputError(`A stochastic run takes up to ${MOST_PEOPLE} people in a compartment.`);
    for (const { name, blocks } of compiled.system.compartments) {
      const own = first.subarray(blocks[0] * compiled.cells, (blocks[0] + 1) * compiled.cells);
      const [before, after] = [(people: number) => people, Math.round].map(
        (read) => own.reduce((sum, people) => sum + read(people), 0) / copies,
      );
      if (Math.abs(after - before) > 0.1 * before)
        this.doubts.push(
          `A stochastic run has whole people, so ${name} starts with ${after} in place of ${Number(before.toPrecision(3))}. Give whole numbers of people, and not shares.`,
        );
      own.set(own.map(Math.round));
    }
  }

  /** The runs with the numbers from `first` on, each series after series, with `days + 1` values each. */
  run(first = 0, count = 1): Float64Array {
    const [length, { copies }] = [this.series * (this.settings.days + 1), this.machine.workshop];
    const values = new Float64Array(count * length);
    for (let done = 0; done < count; done += copies)
      this.runCopies(first + done, Math.min(copies, count - done), values, done * length);
    return values;
  }

  private runCopies(first: number, count: number, out: Float64Array, start: number): void {
    const [{ passing, key }, { engine, recorder, program }] = [this, this.machine];
    const { days } = this.settings;
    program.state.values.set(this.first);
    recorder.record(0, days, out, start, count);
    for (let day = 0; day < days; day++) {
      engine.startDay(day, key, first, first + count - 1);
      passing.pass(day);
      recorder.record(day + 1, days, out, start, count);
    }
  }
}
