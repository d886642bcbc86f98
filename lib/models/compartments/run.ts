// Runs of a model, day by day, with its pulses.
import { InputError } from '../../core/errors.js';
import { SAME } from '../../numerics/formulas/terms.js';
import { Compiled } from './compiled.js';
import { Deterministic } from './deterministic.js';
import type { Engine } from './engine.js';
import { Exact } from './exact.js';
import { ModelFault } from './faults.js';
import { cellText, timeText } from './reactions.js';
import type { Quantity } from './simulation.js';
import { Stepped } from './stochastic.js';
import { membersOf, seriesName } from './strata.js';
import { switchTimes } from './switches.js';
import { NONE, type Pulse, type System } from './system.js';

export interface RunSettings {
  days: number;
  stochastic: boolean;
  /** Without it, a stochastic run is exact. */
  stepsADay?: number;
  seed: number;
  tolerance: number;
}

const MAX_RECORDED = 1e8;
/** Beyond this a count of people is no longer sure to be whole, and its chances lose their digits. */
const MOST_PEOPLE = 1e11;

export class Runner {
  readonly quantities: Quantity[];
  readonly series: number;
  readonly compiled: Compiled;
  private readonly first: Float64Array;
  private readonly engine: Engine;
  /** In order, and ending with one that never comes. */
  private readonly events: { t: number; pulse?: Pulse }[];
  private readonly values: Float64Array;
  private readonly doubts: string[] = [];

  constructor(
    private readonly system: System,
    private readonly settings: RunSettings,
    runsToKeep = 1,
  ) {
    const { days, stochastic, stepsADay, seed, tolerance } = settings;
    const compiled = (this.compiled = new Compiled(system));
    this.quantities = quantitiesOf(compiled);
    this.series = this.quantities.reduce((sum, { series }) => sum + series.length, 0);
    const recorded = this.series * (days + 1) * runsToKeep;
    if (recorded > MAX_RECORDED)
      throw new InputError(
        `${this.series} series × ${days + 1} days × ${runsToKeep} runs make ${recorded} values, and the limit is ${MAX_RECORDED}.`,
      );
    this.values = new Float64Array(this.series);
    this.first = firstState(compiled);
    if (stochastic) this.makeWhole();
    this.engine = !stochastic
      ? new Deterministic(compiled, this.first, tolerance)
      : stepsADay
        ? new Stepped(compiled, seed, stepsADay)
        : new Exact(compiled, seed);
    const pulses = system.pulses.flatMap((pulse) =>
      Array.from({ length: Math.ceil(Math.max(0, days - pulse.day) / Math.min(pulse.every, days)) }, (_, k) => ({
        t: pulse.day + (k && k * pulse.every),
        pulse,
      })),
    );
    this.events = [...switchTimes(compiled, days).map((t) => ({ t })), ...pulses, { t: Infinity }].sort(
      (a, b) => a.t - b.t,
    );
  }

  warnings(): string[] {
    return [...this.doubts, ...this.engine.warnings()];
  }

  private makeWhole(): void {
    const { first, compiled } = this;
    if (first.some((people) => people > MOST_PEOPLE))
      throw new InputError(`A stochastic run takes up to ${MOST_PEOPLE} people in a compartment.`);
    for (const { name, blocks } of this.system.compartments) {
      const own = first.subarray(blocks[0] * compiled.cells, (blocks[0] + 1) * compiled.cells);
      const [before, after] = [(people: number) => people, Math.round].map((read) =>
        own.reduce((sum, people) => sum + read(people), 0),
      );
      if (Math.abs(after - before) > 0.1 * before)
        this.doubts.push(
          `A stochastic run has whole people, so ${name} starts with ${after} in place of ${Number(before.toPrecision(3))}. Give whole numbers of people, and not shares.`,
        );
      own.set(own.map(Math.round));
    }
  }

  /** Writes each series of run number `run` into `out`, with `days + 1` values each. A deterministic runner runs once. */
  run(run: number, out: Float64Array): void {
    const { engine, events } = this;
    engine.y.set(this.first);
    this.record(0, out);
    for (let day = 0, next = 0; day < this.settings.days; day++) {
      engine.startDay(run, day);
      for (let t = day; t < day + 1;) {
        const hasJumped = events[next].t <= t;
        for (; events[next].t <= t; next++) if (events[next].pulse) this.apply(events[next].pulse as Pulse, t);
        const to = Math.min(day + 1, events[next].t);
        engine.advance(t, to, hasJumped);
        t = to;
      }
      this.record(day + 1, out);
    }
  }

  private apply({ path, from, to, rate, tally }: Pulse, t: number): void {
    const { compiled, engine, values } = this;
    const [{ cells }, { y, sums }] = [compiled, engine];
    compiled.program.setTime(t);
    compiled.everywhere(rate)(t, y, values);
    const most = from[0] === NONE ? MOST_PEOPLE : 1;
    for (let cell = 0; cell < cells; cell++) {
      const size = values[cell];
      for (const block of from.filter((own) => own === NONE || y[own * cells + cell] > 0)) {
        if (!(size >= 0 && size <= most))
          throw new ModelFault(
            path,
            `its size is ${size}${cellText(compiled, cell)} ${timeText(compiled, t)}, and must be ${most === 1 ? 'a share from 0 to 1' : 'a number of people'}.`,
          );
        const fraction = engine.isWhole ? size % 1 : 0;
        const taken =
          block === NONE ? size - fraction + engine.share(1, fraction) : engine.share(y[block * cells + cell], size);
        if (block !== NONE) y[block * cells + cell] -= taken;
        if (to !== NONE) y[to * cells + cell] += taken;
        sums[tally * cells + cell] += taken;
      }
    }
  }

  private record(day: number, out: Float64Array): void {
    const { compiled, values, series } = this;
    const { y, sums } = this.engine;
    const { compartments } = this.system;
    const { cells } = compiled;
    const length = this.settings.days + 1;
    let at = day;
    for (let k = 0; k < compartments.length; k++) {
      const { blocks } = compartments[k];
      const end = (blocks[0] + blocks.length) * cells;
      for (let cell = 0; cell < cells; cell++, at += length) {
        let people = 0;
        for (let state = blocks[0] * cells + cell; state < end; state += cells) people += y[state];
        out[at] = people;
      }
    }
    for (let k = 0; k < sums.length; k++, at += length) {
      out[at] = day > 0 ? sums[k] : NaN;
      sums[k] = 0;
    }
    if (compiled.shown.length === 0) return;
    compiled.program.setTime(day);
    compiled.writeShown()(day, y, values);
    for (let k = 0; at < series * length; at += length) out[at] = values[k++];
  }
}

function quantitiesOf({ system: { strata, terms, compartments, tallied }, shown }: Compiled): Quantity[] {
  const quantity = (name: string, kind: Quantity['kind'], shape = terms.full): Quantity => ({
    name,
    kind,
    over: strata.flatMap((own, k) => (shape[k] === SAME ? [] : own.name)),
    series: membersOf(strata, shape).map((own) => seriesName(name, own)),
  });
  return [
    ...compartments.map(({ name }) => quantity(name, 'compartment')),
    ...tallied.map((name) => quantity(name, 'flow')),
    ...shown.map(({ name, term }) => quantity(name, 'definition', term.shape)),
  ];
}

/** Those in a compartment with stages start at the first. */
export function firstState(compiled: Compiled): Float64Array {
  const { cells, size, system, program } = compiled;
  const state = new Float64Array(size);
  program.setTime(0);
  for (const { name, blocks, first } of system.compartments) {
    const own = state.subarray(blocks[0] * cells, (blocks[0] + 1) * cells);
    compiled.everywhere(first)(0, state, own);
    const bad = own.findIndex((people) => !(people > -1e-12 && people < Infinity));
    if (bad >= 0)
      throw new ModelFault(
        ['compartments', name],
        `its first value is ${own[bad]}${cellText(compiled, bad)}, and must be a number of people from 0 up.`,
      );
  }
  return state.map((people) => Math.max(0, people));
}
