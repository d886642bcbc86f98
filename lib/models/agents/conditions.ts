// Each day's force of infection, mobility and borders, by cell.
import { InputError } from '../../core/errors.js';
import { suggestion } from '../../core/wording.js';
import { mayStart } from './as-coded.js';
import { chanceOf } from './counter-random.js';
import {
  DEAD,
  INFECTIOUS,
  planesOf,
  statesOf,
  STIRRED,
  stretchesOf,
  UNKNOWING,
  type Conditions,
  type Setup,
} from './layout.js';
import { departs, type Rule } from './scenario.js';

/** Buffers come from `allocate`, so that they can be shared between threads. */
export function emptyConditions(cells: number, allocate: (bytes: number) => ArrayBufferLike): Conditions {
  return {
    chances: new Int32Array(allocate(4 * cells)),
    infectionShares: new Int32Array(allocate(4 * cells)),
    zones: new Uint8Array(allocate(cells)),
    flags: new Int32Array(allocate(4 * 3)),
  };
}

/** The rules that can apply in each country, by its number on the map. */
function rulesByCountry({ scenario, map }: Setup): Rule[][] {
  const unknown = scenario.behaviour
    .flatMap(({ countries = [] }) => countries)
    .find((name) => !map.countries.includes(name));
  if (unknown !== undefined) {
    const hint = suggestion(unknown, map.countries) || ` It has ${map.countries.join(', ')}.`;
    throw new InputError(`scenario.behaviour names "${unknown}", which is not on the map.${hint}`);
  }
  return ['', ...map.countries].map((name) =>
    scenario.behaviour.filter(({ countries }) => countries?.includes(name) ?? true),
  );
}

function livingIn(planes: Int32Array[], cell: number): number {
  let living = 0;
  for (let k = 0; k < planes.length; k++) living += planes[k][cell];
  return living;
}

/** What a day's chances rest on. */
interface Exposure {
  /** Planes of the counts. */
  known: Int32Array;
  unknowing: Int32Array;
  living: Int32Array[];
  /** The force of infection of one infectious agent, and the share of the known who exert it. */
  perCase: number;
  atLarge: number;
  /** The chance of a vaccine. */
  vaccinated: number;
}

/**
 * With k infectious agents in its cell, a healthy one escapes with the chance (1 − p)^k: the law of the paper's
 * Algorithm 1, with no loop over pairs. Returns all the bits that any of these cells' chances have.
 */
function writeChances(conditions: Conditions, exposure: Exposure, rules: Rule[], from: number, to: number): number {
  const { chances, infectionShares } = conditions;
  const { known, unknowing, living, perCase, atLarge, vaccinated } = exposure;
  let any = 0;
  // Neighbours often have the same force, most often none, and its chance is costly.
  let lastForce = NaN;
  let chance = 0;
  let share = 0;
  for (let cell = from; cell < to; cell++) {
    let force = perCase * (known[cell] * atLarge + unknowing[cell]);
    let mobility = 1;
    for (let k = 0; k < rules.length; k++) {
      const rule = rules[k];
      if (rule.abovePrevalence !== undefined && known[cell] <= rule.abovePrevalence * livingIn(living, cell)) continue;
      force *= rule.contacts;
      mobility *= rule.mobility;
    }
    if (force !== lastForce) {
      const infected = force > 0 ? -Math.expm1(-force) : 0;
      const either = infected + (1 - infected) * vaccinated;
      chance = Math.min(Math.round(either * 2 ** 23), 2 ** 23 - 1) << 9;
      share = chanceOf(infected / either);
      lastForce = force;
    }
    any |= chances[cell] = mobility === 1 ? chance : chance | Math.round(256 * (1 - mobility));
    infectionShares[cell] = share;
  }
  return any;
}

/** For the law `as-coded`. `all` is for the sea, and for land where the test is not made. */
function markStirred(chances: Int32Array, exposure: Exposure, all: boolean, from: number, to: number): void {
  const { known, unknowing, living } = exposure;
  for (let cell = from; cell < to; cell++) {
    const stirred = all || mayStart(livingIn(living, cell), known[cell] + unknowing[cell]);
    chances[cell] = stirred ? chances[cell] | STIRRED : chances[cell] & ~STIRRED;
  }
}

/** Returns a function that sets a day's conditions from the counts of the day before. */
export function conditionsWriter(setup: Setup, conditions: Conditions): (day: number, counts: Int32Array) => void {
  const { scenario, map } = setup;
  const { disease, vaccination, agents, movement } = scenario;
  const asCoded = movement.law === 'as-coded';
  const tested = departs(movement, 'inverted-test');
  const stretches = stretchesOf(map).filter(({ country }) => asCoded || country > 0);
  const alive = statesOf(scenario).filter((state) => state !== DEAD);
  const allRules = rulesByCountry(setup);
  // Finite, so that no infectious agents times a certain infection is still no force.
  const perCase = (Math.min(-Math.log1p(-disease.infectionChance), 1e9) * (disease.referenceAgents ?? agents)) / agents;
  const { chances, zones, flags } = conditions;
  let zoneOf: number[] = [];

  return (day, counts) => {
    const rules = allRules.map((own) =>
      own.filter(({ fromDay, untilDay = Infinity }) => day >= fromDay && day <= untilDay),
    );
    const before = zoneOf;
    zoneOf = rules.map((own, country) => (own.some((rule) => rule.closeBorders) ? country + 1 : 1));
    const planes = planesOf(counts);
    const exposure = {
      known: planes[INFECTIOUS],
      unknowing: planes[UNKNOWING],
      living: alive.map((state) => planes[state]),
      perCase,
      atLarge: 1 - disease.isolation,
      vaccinated: vaccination && day >= vaccination.fromDay ? vaccination.dailyChance : 0,
    };
    let any = 0;
    for (const { country, from, to } of stretches) {
      if (zoneOf[country] !== before[country]) zones.fill(country && zoneOf[country], from, to);
      any |= writeChances(conditions, exposure, rules[country], from, to);
      // Before the first day nobody has been counted, and all pass the test.
      if (asCoded) markStirred(chances, exposure, country === 0 || !tested || day === 1, from, to);
    }
    flags.set([any >>> 9 !== 0, (any & 511) !== 0, zoneOf.some((zone) => zone > 1)].map((holds) => (holds ? -1 : 0)));
  };
}
