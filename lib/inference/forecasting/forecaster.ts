// The default forecast: the regression and the renewal model, averaged quantile by quantile on the log scale.
import jStat from 'jstat';
import { median, sum } from 'simple-statistics';
import { dateOf } from '../../core/calendar.js';
import { InputError } from '../../core/errors.js';
import type { Flag } from '../../core/flags.js';
import type { Cases } from '../../core/series.js';
import { MEDIAN, QUANTILE_LEVELS } from '../forecast-scores.js';
import { forecastFlags } from './flags.js';
import { Incidence } from './incidence.js';
import { lastDayOf, ReportingDays, type Parts, type Period } from './periods.js';
import { offsetOf, Regression, type Stretch } from './regression.js';
import { recentCases } from './renewal-member.js';

const RENEWAL_WEIGHT = 0.2;
/** It learns from at most so many regions, which keeps the time linear in the others. */
const MOST_TEACHERS = 100;
/** In days. A region whose counts end longer before a forecast starts gets none. */
const MOST_BEHIND = 35;
/**
 * Growth levels off as a week's cases near this share of the population, which even a pandemic seldom reaches,
 * or this many times the last week's, if that is more.
 */
const CEILING = { share: 0.12, times: 3 };
const NORMAL_QUANTILES = QUANTILE_LEVELS.map((level) => jStat.normal.inv(level, 0, 1));

/** Runs `renewalQuantiles`, on whichever thread. */
export type RenewalMember = (cases: Cases, stretches: Stretch[]) => Promise<number[][] | undefined>;

/** At most `most` of the regions, evenly from the one with the most cases to the one with the fewest. */
export function sampleOf(regions: Cases[], most: number): Cases[] {
  const sized = regions.map((cases) => ({ cases, size: sum(cases.values.map(Number)) }));
  const ranked = sized.sort((a, b) => b.size - a.size || (a.cases.region < b.cases.region ? -1 : 1));
  const count = Math.min(most, ranked.length);
  return Array.from({ length: count }, (_, k) => ranked[Math.floor((k * ranked.length) / count)].cases);
}

/** The renewal model's quantiles lie no further from its median than the regression's do, as its upper tail is wild. */
function combined(regression: number[], renewal: number[] | undefined, offset: number): number[] {
  const other = renewal?.map((cases) => Math.log(cases + offset)) ?? regression;
  return regression.map((own, k) => {
    const [distance, otherDistance] = [own - regression[MEDIAN], other[k] - other[MEDIAN]];
    const tamed = Math.sign(distance) * Math.min(Math.abs(otherDistance), Math.abs(distance));
    return Math.max(0, Math.exp(own + RENEWAL_WEIGHT * (other[MEDIAN] + tamed - own)) - offset);
  });
}

function levelledOff(cases: number, [from, to]: Stretch, lastWeek: number, population = Infinity): number {
  const weeks = Math.max(1, (to - from + 1) / 7);
  const [level, ceiling] = [lastWeek, Math.max(CEILING.share * population, CEILING.times * lastWeek)];
  const [rise, room] = [cases - weeks * level, weeks * (ceiling - level)];
  return rise > 0 && room < Infinity ? weeks * level + room * Math.tanh(rise / room) : cases;
}

/** What counts will add up to once they are complete, at each level. */
function finalQuantiles({ completeness }: Incidence, reported: Parts['reported']): number[] {
  return NORMAL_QUANTILES.map((z) =>
    reported.reduce((total, { day, cases }) => {
      const { share = 1, logSd = 0, neverFalls = false } = completeness.get(day) ?? {};
      return total + (cases > 0 ? cases * Math.max(Number(neverFalls), Math.exp(z * logSd) / share) : cases);
    }, 0),
  );
}

/** Whether a region's counts end too long before `start` to say anything of that day. */
export function isOutOfDate(cases: Cases, start: number): boolean {
  return start - lastDayOf(cases) > MOST_BEHIND;
}

export class Forecaster {
  private readonly regression: Regression;
  private readonly teachers: Map<Cases, Incidence>;

  /** It learns from `regions`, which must hold nothing later than the day of the forecast. */
  constructor(
    regions: Cases[],
    private readonly renewalMember: RenewalMember,
    private readonly allCounts = false,
  ) {
    this.teachers = new Map(sampleOf(regions, MOST_TEACHERS).map((cases) => [cases, new Incidence(cases, allCounts)]));
    this.regression = new Regression([...this.teachers.values()]);
  }

  /** For each period, the hubs' quantiles of the cases that will have been reported in it. The forecast starts with the first. */
  async forecast(cases: Cases, periods: Period[]): Promise<{ quantiles: number[][]; flags: Flag[] }> {
    const { regression } = this;
    const incidence = this.teachers.get(cases) ?? new Incidence(cases, this.allCounts);
    const [origin, start] = [regression.present(incidence), periods[0].from];
    if (isOutOfDate(cases, start)) {
      throw new InputError(
        `${cases.region}: its counts end on ${dateOf(lastDayOf(cases))}, too early for a forecast from ${dateOf(start)}. ` +
          'If that date comes from the later rows of another region, read the file as of an earlier day.',
      );
    }
    if (!origin) throw new InputError(`${cases.region}: a forecast needs the counts of the last two weeks.`);
    const spans = cases.values.flatMap((count, day) => (count === null ? [] : (cases.spans?.[day] ?? 1)));
    if (median(spans.slice(-5)) > 7)
      throw new InputError(
        `${cases.region}: a forecast of weeks needs daily or weekly counts, and these cover longer.`,
      );

    const days = new ReportingDays(incidence);
    const ways = periods.map((period) => days.partsOf(period));
    const stretches = ways.flat().flatMap(({ stretch }) => (stretch ? [stretch] : []));
    const renewal = stretches.length > 0 ? await this.renewalMember(recentCases(incidence), stretches) : undefined;
    const toCome = (stretch: Stretch): number[] =>
      combined(
        regression.logQuantiles(incidence, origin, stretch),
        renewal?.[stretches.indexOf(stretch)],
        offsetOf(stretch),
      ).map((total) => levelledOff(total, stretch, origin.lastWeek, cases.population));
    const quantiles = ways.map((own) => {
      const totals = own.map(({ reported, stretch }, k) => {
        const ahead = stretch && toCome(stretch);
        const known =
          k === 0 ? finalQuantiles(incidence, reported) : NORMAL_QUANTILES.map(() => sum(reported.map((c) => c.cases)));
        return known.map((count, level) => count + (ahead?.[level] ?? 0));
      });
      const most = cases.population ?? Infinity;
      return QUANTILE_LEVELS.map((_, level) => Math.min(most, Math.max(0, ...totals.map((total) => total[level]))));
    });
    return { quantiles, flags: forecastFlags(incidence, origin, regression.weeksOfExperience, start) };
  }
}
