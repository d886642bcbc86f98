// The likelihood of a stochastic model, by the bootstrap particle filter (Gordon, Salmond and Smith 1993). Its estimate is unbiased.
import { InputError } from '../../core/errors.js';
import { Compiled } from '../../models/compartments/compiled.js';
import { DayEndCode } from '../../models/compartments/day-end.js';
import { Days, MOST_PEOPLE } from '../../models/compartments/days.js';
import { ModelFault } from '../../models/compartments/faults.js';
import { moverOf, type Mover } from '../../models/compartments/machine.js';
import { copiesFor, sideBySide } from '../../models/compartments/side-by-side.js';
import type { Region, Routine } from '../../numerics/assembly/assembly.js';
import { BY_MEMBER, type Shape, type Term } from '../../numerics/formulas/terms.js';
import type { Random } from '../../numerics/random.js';
import { whenText } from './data-table.js';
import { Packer } from './packer.js';
import type { Problem } from './problem.js';
import { reportRoots } from './streams.js';

const MAX_VALUES = 1e8;

export class ParticleFilter {
  readonly packer: Packer;
  /** Roughly how many numbers a run works out for each particle. */
  readonly work: number;
  /** The day on which no particle could give the data, if the last run came to one. */
  private failedOn?: number;
  private readonly copies: number;
  private readonly mover: Mover;
  private readonly days: Days;
  private readonly ending: Routine;
  /** What a particle is made of: its people, and what its days hand on. Each has the copies side by side. */
  private readonly parts: Region[];
  /** For each copy, its log-likelihood of the day and then the day's report. */
  private readonly out: Region;
  private readonly isObserved: Set<number>;
  private stores: Float64Array[] = [];

  /** Without `stepsADay`, it goes event by event. */
  constructor(
    private readonly problem: Problem,
    stepsADay?: number,
  ) {
    const { streams, reported, table } = problem;
    if (problem.compiled.transitions.length + problem.compiled.system.pulses.length === 0)
      throw new InputError(
        'The model has no flows, and so no chance but that of what is observed. Fit it as a deterministic one.',
      );
    const copies = (this.copies = stepsADay ? copiesFor(problem.compiled.size, Infinity) : 1);
    const system = sideBySide(problem.compiled.system, copies);
    const { terms, widen } = system;
    const total = widen(problem.logLikelihood);
    const compiled = new Compiled(system, [total, ...reported.map(({ term }) => widen(term))]);
    this.mover = moverOf(compiled, copies, { stochastic: true, stepsADay, tolerance: 0 });
    const { program, workshop } = this.mover;
    const dayEnd = new DayEndCode(workshop);
    const roots: [Term, Shape][] = [
      [total, terms.scalar.with(-1, BY_MEMBER)],
      ...reportRoots(streams).map(([term, shape]): [Term, Shape] => [widen(term), [...shape, BY_MEMBER]]),
    ];
    this.out = program.assembly.array(roots.reduce((sum, [, shape]) => sum + compiled.layout.count(shape), 0));
    this.ending = program.assembly.define(['real'], (code, t) =>
      dayEnd.write(code, t, program.inTurn(roots, this.out.address)),
    );
    this.packer = new Packer(program, problem, widen);
    this.work = table.days * problem.compiled.size * (stepsADay ?? 16);
    this.parts = [program.state, dayEnd.carried];
    program.start();
    this.days = new Days(this.mover, table.days);
    this.isObserved = new Set(streams.flatMap(({ points }) => points.map(({ t }) => t)));
  }

  /** The numbers in each day's report. */
  get width(): number {
    return this.out.length / this.copies - 1;
  }

  /** Each of `reports` gets each day's report of one particle, chosen before that day's data are known. */
  logLikelihood(x: ArrayLike<number>, particles: number, random: Random, reports: Float64Array[] = []): number {
    const { copies, mover, parts, width } = this;
    const [each, groups] = [parts[0].length + parts[1].length, Math.ceil(particles / copies)];
    if (each * groups > MAX_VALUES)
      throw new InputError(
        `${particles} particles of this model have more than ${MAX_VALUES} values, which is the limit.`,
      );
    if (this.stores[0]?.length !== each * groups) this.stores = [0, 1].map(() => new Float64Array(each * groups));
    let [now, next] = this.stores;
    this.packer.unpack(x);
    const first = mover.firstState(mover.workshop.compiled).map(Math.round);
    if (first.some((people) => people > MOST_PEOPLE))
      throw new ModelFault(['compartments'], `a stochastic run takes up to ${MOST_PEOPLE} people in a compartment.`);
    now.fill(0, 0, each).set(first);
    mover.workshop.sums.values.fill(0);
    /** Where each particle's parent begins in `now`. */
    const [parents, weights] = [new Int32Array(groups * copies), new Float64Array(particles)];
    const key = [0, 1].map(() => Math.floor(2 ** 32 * random.uniform()) | 0);
    const out = this.out.values;
    let total = 0;
    for (let day = 0; day <= this.problem.table.days; day++) {
      const offset = reports.length > 0 ? random.uniform() : 0;
      for (let group = 0, particle = 0, shown = 0; group < groups; group++, particle += copies) {
        this.gather(now, parents, particle);
        if (day > 0) {
          mover.engine.startDay(day - 1, key, particle, particle + copies);
          this.days.pass(day - 1, true);
        }
        this.ending.run(day);
        next.set(parts[0].values, group * each);
        if (parts[1].length > 0) next.set(parts[1].values, group * each + parts[0].length);
        for (let copy = 0; copy < copies && particle + copy < particles; copy++) weights[particle + copy] = out[copy];
        for (; shown < reports.length; shown++) {
          const copy = Math.floor(((shown + offset) * particles) / reports.length) - particle;
          if (copy >= copies) break;
          for (let k = 0; k < width; k++) reports[shown][day * width + k] = out[(k + 1) * copies + copy];
        }
      }
      [now, next] = [next, now];
      total += this.resample(weights, parents, each, this.isObserved.has(day) ? random.uniform() : undefined);
      this.failedOn = total > -Infinity ? undefined : day;
      if (this.failedOn !== undefined) return -Infinity;
    }
    return total;
  }

  logLikelihoodOrRefusal(x: ArrayLike<number>, particles: number, random: Random, reports?: Float64Array[]): number {
    const value = this.logLikelihood(x, particles, random, reports);
    if (value > -Infinity) return value;
    throw new InputError(
      `None of ${particles} particles could give the data ${whenText(this.problem.table.start, this.failedOn ?? 0)}. Take more particles, or allow for more noise in what is observed.`,
    );
  }

  private gather(store: Float64Array, parents: Int32Array, first: number): void {
    const { copies, parts } = this;
    for (let part = 0, skipped = 0; part < parts.length; skipped += parts[part++].length) {
      const { values } = parts[part];
      for (let copy = 0; copy < copies; copy++)
        for (let at = copy, from = parents[first + copy] + skipped; at < values.length; at += copies, from += copies)
          values[at] = store[from];
    }
  }

  /** Systematically, from log weights. Returns the log of their mean. With no `offset` each particle is its own parent. */
  private resample(weights: Float64Array, parents: Int32Array, each: number, offset?: number): number {
    const [count, { copies }] = [weights.length, this];
    const placeOf = (particle: number): number =>
      (each * (particle - (particle & (copies - 1)))) / copies + (particle & (copies - 1));
    if (offset === undefined) {
      for (let k = 0; k < count; k++) parents[k] = placeOf(k);
      return 0;
    }
    let [most, sum] = [-Infinity, 0];
    for (let k = 0; k < count; k++) if (weights[k] > most) most = weights[k];
    if (most === -Infinity) return most;
    for (let k = 0; k < count; k++) weights[k] = sum += Math.exp(weights[k] - most) || 0;
    for (let k = 0, parent = 0, spacing = sum / count; k < count; k++) {
      while (parent < count - 1 && weights[parent] <= (k + offset) * spacing) parent++;
      parents[k] = placeOf(parent);
    }
    return most + Math.log(sum / count);
  }
}
