// R0 as the largest eigenvalue of the next-generation matrix (Diekmann, Heesterbeek and Roberts 2010). The matrix is never
// formed: one generation follows from the one before, in time that grows with the model's links.
import { InputError } from '../../core/errors.js';
import { suggestion } from '../../core/wording.js';
import { borrow } from '../../numerics/formulas/reuse.js';
import { termsUnder } from '../../numerics/formulas/terms.js';
import type { Compiled } from './compiled.js';
import type { Model } from './definition.js';
import { ModelFault } from './faults.js';
import { firstStateIn } from './first-state.js';
import { ratesOf, reactionsOf } from './reactions.js';
import { NONE, type Transition } from './system.js';

const MOST_GENERATIONS = 3000;
const MOST_SWEEPS = 20_000;
/** In visits of a reaction. */
const MOST_WORK = 3e8;
/** So few infected, as a share of the smallest group, change nothing but the infections that they cause. */
const FEW = 1e-9;

const total = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);

export function infectionsOf(model: Model): string[] {
  const flows = Object.keys(model.flows ?? {});
  const unknown = model.infections?.find((name) => !flows.includes(name));
  if (unknown !== undefined)
    throw new ModelFault(['infections'], `there is no flow "${unknown}".${suggestion(unknown, flows)}`);
  return model.infections ?? flows.filter((name) => /infect(?!ious|ivi)/i.test(name) && !/disinfect/i.test(name));
}

/**
 * The blocks that follow an infection, each with the susceptible block that its people came from. Those who can be infected
 * again are among them.
 */
function afterInfection(infections: Transition[], others: Transition[]): Map<number, number> {
  const [origins, susceptible] = [new Map<number, number>(), new Set<number>()];
  for (const first of infections.toSorted((a, b) => a.from - b.from)) {
    if (!origins.has(first.from)) susceptible.add(first.from);
    const reached = new Set([first.to]);
    for (const block of reached) {
      if (block === NONE || origins.has(block) || susceptible.has(block)) continue;
      origins.set(block, origins.get(first.from) ?? first.from);
      for (const { from, to } of others) if (from === block) reached.add(to);
    }
  }
  return origins;
}

/** A pool that the infected only add to, such as virus in water, follows an infection too. */
function withPools(
  origins: Map<number, number>,
  pools: Transition[],
  reads: (own: Transition, block: number) => boolean,
): void {
  for (const [block] of origins)
    for (const own of pools) if (!origins.has(own.to) && reads(own, block)) origins.set(own.to, NONE);
}

/** At t = 0, with all who have been infected susceptible again. It throws if the model has no such number. */
export function basicReproductionNumber(compiled: Compiled, names: string[]): number {
  const { system, size, cells, starts } = compiled;
  const isInfection = ({ tally }: Transition): boolean => names.includes(system.tallied[tally]);
  const [infections, others] = [
    system.transitions.filter(isInfection),
    system.transitions.filter((own) => !isInfection(own)),
  ];
  if (size === 0) throw new InputError('the model has no compartments.');
  if (infections.length === 0)
    throw new InputError('no flow is known to be an infection. Name those that are under infections.');
  const origins = afterInfection(infections, others);
  const susceptible = infections.map(({ from }) => from).filter((block) => !origins.has(block));
  const pools = others.filter(({ from, to }) => from === NONE && !susceptible.includes(to));
  withPools(origins, pools, ({ rate }, block) => termsUnder([rate]).includes(system.terms.state(block)));

  const loan = borrow(system.terms, compiled.layout, ['R0', compiled.outline()], () => {
    const own = ratesOf(compiled);
    return { ...own, firstState: firstStateIn(own.program, compiled) };
  });
  const [{ ratesAt }, clear] = [loan.made, loan.made.firstState(compiled)];
  for (const [block, origin] of origins) {
    for (let cell = 0; cell < cells; cell++) {
      if (origin !== NONE) clear[origin * cells + cell] += clear[block * cells + cell];
      clear[block * cells + cell] = 0;
    }
  }
  const few = FEW * clear.reduce((least, people) => (people > 0 ? Math.min(least, people) : least), 1);
  const { firsts, rate, to } = reactionsOf(compiled);
  const base = ratesAt(0, clear).slice();
  const isBirth = new Uint8Array(base.length);
  system.transitions.forEach((own, k) =>
    isBirth.fill(Number(isInfection(own) || (pools.includes(own) && origins.has(own.to))), starts[k], starts[k + 1]),
  );

  /** What the infected of `days`, in person-days by state, add to each state through `wanted` reactions. */
  function caused(days: Float64Array, wanted: (source: number, n: number) => boolean, most = few): Float64Array {
    const scale = most / (days.reduce((a, b) => Math.max(a, b)) || 1);
    const rates = ratesAt(
      0,
      clear.map((people, state) => people + scale * days[state]),
    );
    const added = new Float64Array(size);
    for (let source = 0; source <= size; source++) {
      const people = source < size ? clear[source] : 1;
      for (let n = firsts[source]; n < firsts[source + 1] && people > 0; n++)
        if (isBirth[rate[n]] && to[n] !== NONE && wanted(source, n))
          added[to[n]] += Math.max(0, (people * (rates[rate[n]] - base[rate[n]])) / scale);
    }
    return added;
  }
  const inBlocks = (blocks: number[]): Float64Array =>
    Float64Array.from(clear, (_, state) => Number(blocks.includes(Math.floor(state / cells))));
  const infected = new Set(
    [...origins.keys()].filter((block) => caused(inBlocks([block]), () => true).some((count) => count > 1e-7)),
  );
  for (const block of infected)
    for (const { from, to: target } of others) if (target === block && origins.has(from)) infected.add(from);
  const isInfected = inBlocks([...infected]);
  const [ofFew, ofFewer] = [few, few / 10].map((most) => total(caused(isInfected, () => true, most)));
  if (Math.abs(ofFewer - ofFew) > 0.01 * ofFew)
    throw new InputError('the first infections are not in proportion to the infected.');
  const states = Int32Array.from(isInfected.keys()).filter((state) => isInfected[state] > 0);
  const leaving = Float64Array.from(clear, (_, state) =>
    rate.subarray(firsts[state], firsts[state + 1]).reduce((sum, n) => sum + base[n], 0),
  );
  if (states.some((state) => !(leaving[state] > 0)))
    throw new InputError('some who are infected stay so for ever, or have a rate that is not a number.');

  let work = 0;
  /** The person-days that `arrivals` go on to spend in each state. It empties them. */
  function daysOf(arrivals: Float64Array): Float64Array {
    const days = new Float64Array(size);
    for (let sweep = 0, moved = 1, first = 0; moved > 1e-11 * first; sweep++) {
      if (sweep > MOST_SWEEPS || (work += rate.length) > MOST_WORK)
        throw new InputError('it does not settle, as the infected move on far faster than they recover.');
      moved = 0;
      for (const state of states) {
        const stay = arrivals[state] / leaving[state];
        moved += arrivals[state];
        arrivals[state] = 0;
        days[state] += stay;
        for (let n = firsts[state]; n < firsts[state + 1]; n++)
          if (to[n] !== NONE) arrivals[to[n]] += stay * base[rate[n]];
      }
      first ||= moved;
    }
    return days;
  }
  const poolReactions = new Set(pools.map((own) => system.transitions.indexOf(own)));
  const isPool = (n: number): boolean => poolReactions.has(starts.findLastIndex((start) => start <= rate[n]));
  function nextGeneration(cases: Float64Array): Float64Array {
    const days = daysOf(cases.slice());
    if (pools.length > 0)
      daysOf(caused(days, (source, n) => source === size && isPool(n))).forEach((more, state) => (days[state] += more));
    return caused(days, (source, n) => source < size || !isPool(n));
  }

  let cases = isInfected.map((own) => own / states.length);
  let [estimate, before] = [0, NaN];
  for (
    let generation = 0;
    generation < MOST_GENERATIONS && states.length > 0 && !(Math.abs(estimate - before) <= 1e-9 * estimate);
    generation++
  ) {
    const next = nextGeneration(cases);
    [before, estimate] = [generation > 0 ? estimate : NaN, total(next)];
    if (!(estimate > 0)) break;
    // Some of the last generation is kept, or hosts and vectors would take turns for ever.
    cases = cases.map((own, state) => 0.25 * own + (0.75 * next[state]) / estimate);
  }
  loan.giveBack();
  if (Number.isNaN(estimate)) throw new InputError('a rate is not a number when nobody is infected.');
  return estimate;
}
