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

/**
 * Returns a function that sets a day's conditions from the counts of the day before. With k infectious agents in its
 * cell, a healthy one escapes with the chance (1 − p)^k: the law of the paper's Algorithm 1, with no loop over pairs.
 */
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
  const { chances, infectionShares, zones, flags } = conditions;

  return (day, counts) => {
    const rules = allRules.map((own) =>
      own.filter(({ fromDay, untilDay = Infinity }) => day >= fromDay && day <= untilDay),
    );
    const zoneOf = rules.map((own, country) => (own.some((rule) => rule.closeBorders) ? country + 1 : 1));
    const vaccinated = vaccination && day >= vaccination.fromDay ? vaccination.dailyChance : 0;
    const planes = planesOf(counts);
    const living = alive.map((state) => planes[state]);
    const [knownPlane, unknowingPlane, atLarge] = [planes[INFECTIOUS], planes[UNKNOWING], 1 - disease.isolation];
    // All the bits that any cell's chances have.
    let any = 0;
    for (const { country, from, to } of stretches) {
      const own = rules[country];
      zones.fill(country && zoneOf[country], from, to);
      // Neighbours often have the same force, most often none, and its chance is costly.
      let [lastForce, chance, share] = [NaN, 0, 0];
      for (let cell = from; cell < to; cell++) {
        const known = knownPlane[cell];
        const unknowing = unknowingPlane[cell];
        let force = perCase * (known * atLarge + unknowing);
        let mobility = 1;
        for (let k = 0; k < own.length; k++) {
          const rule = own[k];
          if (rule.abovePrevalence !== undefined && known <= rule.abovePrevalence * livingIn(living, cell)) continue;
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
        let word = mobility === 1 ? chance : chance | Math.round(256 * (1 - mobility));
        any |= word;
        if (asCoded) {
          const stirred = country === 0 || !tested || mayStart(day, livingIn(living, cell), known + unknowing);
          word = stirred ? word | STIRRED : word & ~STIRRED;
        }
        chances[cell] = word;
        infectionShares[cell] = share;
      }
    }
    flags.set([any >>> 9 !== 0, (any & 511) !== 0, zoneOf.some((zone) => zone > 1)].map((holds) => (holds ? -1 : 0)));
  };
}
