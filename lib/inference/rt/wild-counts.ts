// Counts that transmission cannot explain: one far from its neighbours, or last ones that drop away.
import { mean, median } from 'simple-statistics';
import type { Count } from './estimation-window.js';
import { daysOf } from './pauses.js';

/** In standard deviations: of the series' own scatter, and of Poisson's. */
const FAR = 5;
/** Of a normal distribution's absolute values, the median is this many times smaller than the sd. */
const MEDIAN_TO_SD = 1.4826;
/** A count this far out, on the log scale and in those standard deviations, is kept but weighs less. */
const ODD = { gap: 0.1, sds: 2.5 };
/**
 * An end drops away if its last three counts fall by the factor `lately` and by `sds` standard deviations, and the last
 * lies the factor `inAll` below the trend. It has at most `longest` daily counts.
 */
export const DROP = {
  steep: { lately: 2.2, sds: 3, inAll: 1, longest: 21 },
  mild: { lately: 1.3, sds: 2, inAll: 1.6, longest: 5 },
};
/** A backlog may take several days to clear. Counts in a row need not each stand as far out as a lone one. */
const RUN = { lengths: [2, 3], sds: 3.5, inOneJump: 0.7 };
/**
 * A wave peaked so many `days` ago, rose and fell by these factors, and rose at least `pace` times as fast as it fell.
 * Its `top` is the counts with that share of the highest. Below `floor` cases a logarithm is mostly chance.
 */
const WAVE = { days: { least: 3, most: 21 }, rise: 5, fall: 4, pace: 0.65, top: 0.75, floor: 2.5 };

const rawLevel = (count: Count): number =>
  Math.log((count.cases + 0.5) / daysOf(count) / (count.completeness?.share ?? 1));

/** Whether the counts end with a short outbreak that falls about as fast as it rose, as one in a school does. */
export function endsWithWave(counts: Count[]): boolean {
  const last = counts[counts.length - 1];
  const recent = counts.filter(({ to }) => last.to - to <= WAVE.days.most);
  const height = Math.max(...recent.map(rawLevel));
  const top = recent.filter((count) => rawLevel(count) > height + Math.log(WAVE.top));
  const peak = mean(top.map(({ to }) => to));
  const [days, fall] = [last.to - peak, height - Math.max(rawLevel(last), Math.log(WAVE.floor))];
  if (days < WAVE.days.least || fall < Math.log(WAVE.fall)) return false;
  // The rise is measured from about as long before the peak as the end lies after it.
  const feet = counts.filter(({ to }) => to < peak && peak - to <= days + 2).slice(0, 3);
  return feet.some((foot) => {
    const rise = height - rawLevel(foot);
    return rise > Math.log(WAVE.rise) && rise / (peak - foot.to) > (WAVE.pace * fall) / days;
  });
}

/** Each count as the logarithm of its cases a day, had it been complete, without the habit of its weekday. */
function levelsOf(counts: Count[]): number[] {
  const raw = counts.map(rawLevel);
  const [byDay, endingOn] = [new Map<number, number>(), new Map<number, number>()];
  counts.forEach(({ from, to }, k) => {
    for (let day = from; day <= to; day++) byDay.set(day, raw[k]);
    endingOn.set(to, k);
  });
  const habits = counts.map(
    ({ to }, k) => raw[k] - mean([-3, -2, -1, 0, 1, 2, 3].map((d) => byDay.get(to + d) ?? NaN)),
  );
  const [first, last] = [counts[0].from, counts[counts.length - 1].to];
  const offItsWeek = (k: number): number => {
    const start = Math.max(first, Math.min(counts[k].to - 3, last - 6));
    return raw[k] - mean([0, 1, 2, 3, 4, 5, 6].flatMap((d) => byDay.get(start + d) ?? []));
  };
  // With too few weeks for a median, the habit is what a count has in common with one a week away.
  const sharedHabit = (k: number): number => {
    const other = endingOn.get(counts[k].to - 7) ?? endingOn.get(counts[k].to + 7);
    return other === undefined ? 0 : median([offItsWeek(k), offItsWeek(other), 0]);
  };
  return counts.map((count, k) => {
    if (daysOf(count) >= 7) return raw[k];
    const others = [-1, 1, -2, 2, -3, 3, -4, 4, -5, 5]
      .flatMap((weeks) => endingOn.get(count.to + 7 * weeks) ?? [])
      .filter((other) => daysOf(counts[other]) === daysOf(count) && !Number.isNaN(habits[other]))
      .slice(0, 5);
    // A zero among an even number keeps one wild week from making half of the median.
    const own = [...others.map((other) => habits[other]), ...(others.length % 2 ? [] : [0])];
    return raw[k] - (others.length >= 2 ? median(own) : sharedHabit(k));
  });
}

export class Scatter {
  private readonly levels: number[];
  /** Each level less the mean of its two neighbours, scaled to the sd of one level. */
  private readonly jitter: number[];
  private readonly isWeekly: boolean;

  constructor(private readonly counts: Count[]) {
    const levels = (this.levels = levelsOf(counts));
    this.jitter = levels.slice(1, -1).map((level, k) => Math.abs(level - (levels[k] + levels[k + 2]) / 2) / 1.22);
    this.isWeekly = median(counts.map(daysOf)) >= 7;
  }

  /** Those that stand far above the counts on both sides, or with a `sign` of −1 far below. */
  wild(sign: 1 | -1): Count[] {
    const { counts, levels, isWeekly } = this;
    const least = Math.log(isWeekly ? 3 : 2);
    const inRuns = sign > 0 && !isWeekly ? this.highRuns() : new Set<number>();
    return counts.filter((_, k) => {
      if (inRuns.has(k)) return true;
      if (sign > 0 && this.isPeak(k, k)) return false;
      const gap = this.gap(k);
      // An outbreak may well begin with few, and a low last count is for `incompleteEnd`.
      if ((k === 0 || k === counts.length - 1) && gap < Math.log(2.5)) return false;
      // A fault of reporting comes in one jump.
      const jumps = [k - 1, k + 1].some((other) => Math.abs(levels[k] - levels[other]) > least);
      return jumps && sign * gap > least && this.isFar(k, gap, FAR);
    });
  }

  /** All counts, of which those that stand out less far weigh less. In weekly ones that would blunt each peak. */
  weighed(): Count[] {
    return this.counts.map((count, k) => {
      const gap = this.isWeekly || this.isPeak(k, k) ? 0 : this.gap(k);
      return Math.abs(gap) > ODD.gap && this.isFar(k, gap, ODD.sds) ? { ...count, extraVariance: gap * gap } : count;
    });
  }

  /** The last counts, if they fall away from the trend faster than an epidemic does. */
  incompleteEnd({ lately, sds, inAll, longest } = DROP.steep): Count[] {
    const { counts, levels, isWeekly } = this;
    const last = counts.length - 1;
    if (!isWeekly && endsWithWave(counts)) return [];
    for (let length = Math.min(isWeekly ? 3 : longest, Math.floor(counts.length / 3)); length > 0; length--) {
      const first = counts.length - length;
      const expectedAt = this.extended(first, -1);
      const shortfall = (k: number): number => (k < first ? 0 : Math.min(...expectedAt(k)) - levels[k]);
      const doubted = counts.slice(first).map((_, k) => shortfall(first + k));
      const drop = shortfall(last) - Math.min(shortfall(last - 1), shortfall(last - 2), shortfall(last - 3));
      const isSteep = drop > Math.log(isWeekly ? 2 : lately) && this.isFar(last, -drop, sds, first);
      const allShort = doubted.every((own) => own > Math.max(0.08, this.sd(first)));
      const isShort = shortfall(last) > Math.log(inAll) && this.isFar(last, -shortfall(last), 4, first);
      if (isSteep && allShort && isShort) return counts.slice(first);
    }
    return [];
  }

  /** Whether the counts on both sides of these go on falling away, as round the peak of an outbreak. */
  private isPeak(first: number, last: number): boolean {
    const { levels } = this;
    const fallsAway = (near: number, step: number): boolean =>
      levels[near] > levels[near + step] && levels[near] - levels[near + 2 * step] > Math.log(2);
    return fallsAway(first - 1, -1) && fallsAway(last + 1, 1);
  }

  /** The places of a few high counts in a row that begin and end with a jump. A surge climbs instead. */
  private highRuns(): Set<number> {
    const { levels } = this;
    const found = new Set<number>();
    for (const length of RUN.lengths) {
      for (let first = 3, last = first + length - 1; last < levels.length; first++, last++) {
        const own = levels.slice(first, last + 1);
        const isEnd = last === levels.length - 1;
        const lowest = Math.min(...own);
        const jump = lowest - Math.max(levels[first - 1], isEnd ? -Infinity : levels[last + 1]);
        if (jump < Math.log(isEnd ? 2.5 : 2) || this.isPeak(first, last)) continue;
        const side = isEnd
          ? Math.max(...this.extended(first, -1)(last))
          : Math.max(median(levels.slice(first - 3, first)), median(levels.slice(last + 1, last + 4)));
        const isSudden = !isEnd || jump > RUN.inOneJump * (mean(own) - side);
        const isHigh = (level: number, k: number): boolean =>
          level - side > Math.log(2) && this.isFar(first + k, level - side, RUN.sds);
        if (isSudden && own.every(isHigh)) own.forEach((_, k) => found.add(first + k));
      }
    }
    return found;
  }

  /** How far a count lies above both its sides, or below both. At an end those are the level and the trend beside it. */
  private gap(k: number): number {
    const { levels } = this;
    const reach = this.isWeekly ? 1 : 3;
    const sides =
      k === 0 || k === levels.length - 1
        ? this.extended(k, k === 0 ? 1 : -1)(k)
        : [levels.slice(Math.max(0, k - reach), k), levels.slice(k + 1, k + 1 + reach)].map(median);
    const gaps = sides.map((side) => levels[k] - side);
    return Math.max(0, Math.min(...gaps)) + Math.min(0, Math.max(...gaps));
  }

  /** The level beside the count `edge`, and that level carried on to the count `to` by Theil and Sen's line. */
  private extended(edge: number, direction: 1 | -1): (to: number) => [level: number, trend: number] {
    const { counts, levels } = this;
    const near = Array.from({ length: this.isWeekly ? 3 : 7 }, (_, k) => edge + direction * (k + 1)).filter(
      (k) => k >= 0 && k < counts.length,
    );
    const between = (a: number, b: number): number => counts[a].to - counts[b].to;
    const slopes = near.flatMap((a, k) => near.slice(0, k).map((b) => (levels[a] - levels[b]) / between(a, b)));
    const slope = slopes.length > 0 ? median(slopes) : 0;
    const at = (place: number): number => median(near.map((k) => levels[k] + slope * between(place, k)));
    const level = at(near[0]);
    return (to) => [level, at(to)];
  }

  /** Of a count round its neighbours, on the log scale. */
  typicalSd(): number {
    return this.jitter.length > 0 ? MEDIAN_TO_SD * median(this.jitter) : 0;
  }

  private sd(near: number): number {
    return MEDIAN_TO_SD * median(this.jitter.slice(Math.max(0, near - 28), near + 28));
  }

  private isFar(k: number, gap: number, limit: number, near = k): boolean {
    const cases = this.counts[k].cases + 0.5;
    const byChance = 2 * Math.abs(Math.sqrt(cases) - Math.sqrt(cases / Math.exp(gap)));
    return byChance > limit && Math.abs(gap) > limit * this.sd(near);
  }
}
