// How an agent passes from one state of health to the next.
import { CERTAIN, chanceOf, keyFor, lot, type Key } from './counter-random.js';
import { DEAD, DUE_SHIFT, HEALTHY, IMMUNE, INCUBATING, INFECTIOUS, STATES, UNKNOWING, VACCINATED } from './layout.js';
import type { AgeGroup, Duration, Scenario } from './scenario.js';

/** A day's new infections and deaths, for each age group. */
export interface Events {
  infections: number[];
  deaths: number[];
}

/** Without age groups, everyone is in one. */
export function groupsOf({ ageGroups }: Scenario): AgeGroup[] {
  return ageGroups.length > 0 ? ageGroups : [{ name: 'All', share: 1, susceptibility: 1 }];
}

export function addEvents(a: Events, b: Events): Events {
  return {
    infections: a.infections.map((count, k) => count + b.infections[k]),
    deaths: a.deaths.map((count, k) => count + b.deaths[k]),
  };
}

const KEPT = 0x10000 - STATES;

/** One day's changes of state. Its methods run for every change of every agent, so they read nothing but plain numbers. */
export class Health {
  readonly events: Events;
  private readonly stateKey: Key;
  private readonly durationKey: Key;
  private readonly escapeKey: Key;
  /** An agent's age follows from its number, so it takes no memory. */
  private readonly ageKey: Key;
  private readonly hasVaccine: boolean;
  private readonly unknownShare: number;
  /**
   * By state: the first day on which one who enters it today may leave it, and how many days there are to choose
   * from. Both are 0 for the healthy and the dead, who are never due.
   */
  private readonly firstDue = new Int32Array(STATES);
  private readonly dueDays = new Int32Array(STATES);
  /** By age group. */
  private readonly ends: Int32Array;
  private readonly susceptibility: Int32Array;
  private readonly fatality: Int32Array;

  constructor(scenario: Scenario, day: number) {
    const { seed, disease, vaccination } = scenario;
    this.stateKey = keyFor(seed, day, 'state');
    this.durationKey = keyFor(seed, day, 'duration');
    this.escapeKey = keyFor(seed, day, 'escape');
    this.ageKey = keyFor(seed, 0, 'age');
    this.hasVaccine = vaccination !== undefined;
    this.unknownShare = chanceOf(disease.unknownShare);
    const lasts = (state: number, { mean, spread }: Duration): void => {
      this.firstDue[state] = day + mean - spread;
      this.dueDays[state] = 2 * spread + 1;
    };
    lasts(INCUBATING, disease.incubationDays);
    lasts(INFECTIOUS, disease.infectiousDays);
    lasts(UNKNOWING, disease.infectiousDays);
    lasts(IMMUNE, disease.immuneDays);
    if (vaccination) lasts(VACCINATED, vaccination.protectedDays);
    const groups = groupsOf(scenario);
    let passed = 0;
    this.ends = Int32Array.from(groups, ({ share }, k) =>
      k + 1 < groups.length ? chanceOf((passed += share)) : CERTAIN,
    );
    // The seeding takes no heed of age.
    this.susceptibility = Int32Array.from(groups, ({ susceptibility }) => chanceOf(day === 0 ? 1 : susceptibility));
    this.fatality = Int32Array.from(groups, ({ fatality = disease.fatality }) => chanceOf(fatality));
    this.events = { infections: groups.map(() => 0), deaths: groups.map(() => 0) };
  }

  /** The health word of an agent whose time is up, or who was healthy and has been struck by infection or a vaccine. */
  next(word: number, agent: number, infectionShare: number): number {
    const state = this.nextState(word & (STATES - 1), agent, infectionShare);
    const days = this.dueDays[state];
    const due = this.firstDue[state] + ((days * (lot(agent, this.durationKey) / CERTAIN)) | 0);
    return (word & KEPT) | state | (due << DUE_SHIFT);
  }

  private nextState(state: number, agent: number, infectionShare: number): number {
    if (state === INCUBATING)
      return this.unknownShare > 0 && lot(agent, this.stateKey) < this.unknownShare ? UNKNOWING : INFECTIOUS;
    if (state > UNKNOWING) return HEALTHY;
    const group = this.groupOf(agent);
    if (state !== HEALTHY) {
      if (this.fatality[group] === 0 || lot(agent, this.stateKey) >= this.fatality[group]) return IMMUNE;
      this.events.deaths[group]++;
      return DEAD;
    }
    if (this.hasVaccine && lot(agent, this.stateKey) >= infectionShare) return VACCINATED;
    const susceptibility = this.susceptibility[group];
    if (susceptibility < CERTAIN && lot(agent, this.escapeKey) >= susceptibility) return HEALTHY;
    this.events.infections[group]++;
    return INCUBATING;
  }

  private groupOf(agent: number): number {
    const { ends } = this;
    let group = 0;
    if (ends.length > 1) for (const drawn = lot(agent, this.ageKey); drawn >= ends[group];) group++;
    return group;
  }
}
