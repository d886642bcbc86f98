// What a file's values show of their own kind.
import { median, sum } from 'simple-statistics';
import { isThere, type Values } from './counts.js';
import { asFormula, asLevels, asNewCounts, asRollingSums, asRunningTotals, type Run } from './kind-likelihood.js';
import { LEANS, STATES, USUALLY, type Candidate, type Scores, type Window } from './kind-scores.js';
import { costOfFalls, hasPattern, isRandom, signsOfRolling, stepsOf } from './texture.js';
import { repairedTotals, type Repair } from './total-repairs.js';
import type { Track } from './tracks.js';

/** The values are judged in so many series, and in the busiest stretch of each. */
const JUDGED = { series: 12, values: 120 };
/** The most that one step of a series can say for totals. */
const EVIDENCE_OF_A_STEP = 0.6;
/** The most that values which never fall can say against them. */
const EVIDENCE_OF_A_RISE = 1.5;
/** The growth of a day that keeps a rolling sum from ever falling. */
const LONG_RISE = 1.015;
/** A window must fit better than any other reading by so much, as a wrong one gives a wrong total. */
const SURE_WINDOW = 5;

/** Values with their days, counted from 1970. */
interface Series {
  days: number[];
  values: number[];
}

export interface Evidence {
  series: Series[];
  /** The usual days between two values. */
  apart: number;
}

function busiestStretch(track: Track, start: number): Series & { changes: number } {
  const first = Math.max(0, track.findIndex(Boolean) - 1);
  const days = [...track.keys()].filter((day) => day >= first && isThere(track[day]));
  const changed = days.map((day, k) => Number(k > 0 && track[day] !== track[days[k - 1]]));
  let [end, most, changes] = [0, 0, 0];
  changed.forEach((own, k) => {
    changes += own - (changed[k - JUDGED.values] ?? 0);
    if (changes >= most) [end, most] = [k + 1, changes];
  });
  const kept = days.slice(Math.max(0, end - JUDGED.values), end);
  return { days: kept.map((day) => start + day), values: kept.map((day) => track[day] as number), changes: most };
}

export function evidenceIn(tracks: { track: Track; start: number }[]): Evidence {
  const series = tracks
    .filter((_, k) => k % Math.ceil(tracks.length / (5 * JUDGED.series)) === 0)
    .map(({ track, start }) => busiestStretch(track, start))
    .filter(({ values }) => values.length > 0)
    .sort((a, b) => b.changes - a.changes)
    .slice(0, JUDGED.series);
  const gaps = series.flatMap(({ days }) => stepsOf(days));
  return { series, apart: gaps.length > 0 ? median(gaps) : 1 };
}

function runOf({ days, values }: Series, apart: number): Run {
  const gaps = [apart, ...stepsOf(days)].map((gap) => gap / apart);
  return { values: values.map(Math.round), gaps, isDaily: apart === 1 };
}

/** The series as totals that run on where they start again, and the odds against their falls and fresh starts. */
function asTotals({ days, values }: Series): { totals: Series; falls: number } {
  const byDay: Values = Array.from({ length: days[days.length - 1] - days[0] + 1 }, () => null);
  days.forEach((day, k) => (byDay[day - days[0]] = values[k]));
  const { totals, repairs } = repairedTotals(byDay, days[0]);
  const costOf = ({ cause, day }: Repair, k: number): number =>
    cause === 'year' && !(day - repairs[k - 1]?.day < 300) ? 2 : 8;
  let last = 0;
  const continued = days.map((day) => (last = totals[day - days[0]] ?? last));
  return { totals: { days, values: continued }, falls: costOfFalls(continued) + sum(repairs.map(costOf)) };
}

/** The log likelihoods of one series as counts of the days since the last, as samples of single days, and as totals. */
function likelihoodsOf(series: Series, apart: number): Record<'covering' | 'sampled' | 'totals' | 'falls', number> {
  const run = runOf(series, apart);
  const even = { ...run, gaps: run.gaps.map(() => 1) };
  const { totals, falls } = asTotals(series);
  const formula = asFormula(even);
  const sampled = Math.max(formula.daily - LEANS, asNewCounts(even));
  // A report that comes early has fewer days. One that comes very late follows one that is missing.
  const gaps = run.gaps.map((gap) => (gap * apart > 7 && gap > 1.5 ? 1 : gap));
  const isUneven = apart > 1 && apart < 28 && gaps.some((gap) => gap < 0.7 || gap > 1.4);
  // Values that were made up fit anything, and only their falls count.
  const isMadeUp = (falls > 0 && hasPattern(run.values)) || run.values.every((value) => value === run.values[0]);
  const ofTotals = isMadeUp ? sampled : Math.max(formula.cumulative - LEANS, asRunningTotals(runOf(totals, apart)));
  return { covering: isUneven ? asNewCounts({ ...run, gaps }) : sampled, sampled, totals: ofTotals - falls, falls };
}

/** How much better the values fit as levels, and as the likeliest rolling sums, than as counts or totals. */
function asCarriedOver(
  { series, apart }: Evidence,
  plain: number[],
  windows: number[],
): { level: number; rolling: { days: number; lead: number; signs: number }[] } | undefined {
  const isDaily = ({ days }: Series): boolean => stepsOf(days).filter((gap) => gap > 1).length < 0.1 * days.length;
  const judged = series.flatMap((own, k) =>
    apart === 1 && isDaily(own) && isRandom(own.values) ? { run: runOf(own, apart), plain: plain[k] } : [],
  );
  const shortest = Math.min(...judged.map(({ run }) => run.values.length));
  if (judged.length <= series.length / 2 || shortest <= 20) return undefined;
  const lead = (likelihood: (run: Run) => number): number => sum(judged.map((own) => likelihood(own.run) - own.plain));
  const steps = judged.flatMap(({ run }) => stepsOf(run.values));
  const ofLevels = lead(asLevels);
  // A level that hardly falls may as well be a total, which is far more common.
  const rises = steps.filter((step) => step < 0).length <= 0.1 * steps.length;
  const level = rises ? Math.min(0, ofLevels) : ofLevels;
  const rolling = windows
    .filter((days) => shortest >= 3.5 * days)
    .map((days) => {
      const signs = sum(judged.map(({ run }) => signsOfRolling(run.values, days)));
      const byModel = lead((run) => asRollingSums(run, days)) - (ofLevels - level);
      const bySigns = signs > LEANS && !rises ? Math.max(0, level - LEANS) + signs : -Infinity;
      // The model can also gain by chance, so it needs the signs to agree before it gains more than raises a doubt.
      const most = signs > 0 && !rises ? Infinity : Math.max(0, level) + LEANS + 1;
      return { days, signs, lead: Math.max(bySigns, Math.min(most, byModel)) };
    });
  return { level, rolling: rolling.sort((a, b) => b.lead - a.lead) };
}

/** Real series keep to no model, so a large difference in likelihood counts for less than it says. */
const tempered = (lead: number): number => (lead <= 10 ? lead : 10 + 10 * Math.log(lead / 10));

export interface Shown {
  scores: Scores;
  /** Of a rolling sum, if there is no doubt of its length. */
  window?: Window;
  /** How much better they fit as a level or a rolling sum than as counts of separate days or their totals. */
  carryOver: number;
  /** Values that look like totals could also be the rolling sums of a long rise. */
  mayRoll: boolean;
}

/** `named` is a window that the header names. */
export function byValues(evidence: Evidence, named: Window | undefined): Shown {
  const { series, apart } = evidence;
  const each = series.map((own) => likelihoodsOf(own, apart));
  const [covering, sampled, totals, falls] = (['covering', 'sampled', 'totals', 'falls'] as const).map((kind) =>
    sum(each.map((own) => own[kind])),
  );
  // Counts may also be of single days, with the days between missing.
  const daily = Math.max(covering, sampled - USUALLY);
  const separate = Math.max(daily, sampled);
  // Apart from its falls, a short series says little, however many regions have it. Exponential growth has the same
  // shape when it is summed, and says still less, as does a series that joins an outbreak midway.
  const steps = series.map(({ values }) => stepsOf(values));
  const startsFromNothing = series.every(({ values }, k) => values[0] <= sum(steps[k].slice(0, 2)));
  const speedsUp = steps.every((own) => own.every((step) => step <= own[own.length - 1]));
  const limit =
    ((speedsUp || !startsFromNothing ? 0.5 : 1) * EVIDENCE_OF_A_STEP * steps.flat().length) /
    Math.max(1, series.length);
  const least = -Math.min(limit, EVIDENCE_OF_A_RISE) - 3 * falls;
  const cumulative = separate + Math.max(least, Math.min(limit, totals - separate));
  const best = Math.max(daily, cumulative);

  const plain = each.map((own) => (totals > daily ? own.totals : own.covering));
  const carried = asCarriedOver(evidence, plain, named ? [named.days] : [7, 14, 28]);
  const [likeliest, second] = carried?.rolling ?? [];
  const carryOver = Math.max(carried?.level ?? -Infinity, likeliest?.lead ?? -Infinity);
  // The days in a header may be of something else, as in "deaths within 28 days".
  const ofNamed = likeliest?.signs < -LEANS && carryOver < 0 ? -2 * STATES : Math.max(0, carryOver);
  const likelihoods: Scores = {
    daily,
    cumulative,
    rolling: named ? best + ofNamed : likeliest ? best + likeliest.lead : daily,
    level: carried ? best + carried.level : daily,
    rate: sampled,
  };
  const most = Math.max(...Object.values(likelihoods));
  const scores = { ...likelihoods };
  for (const kind of Object.keys(scores) as Candidate[]) scores[kind] = -tempered(most - likelihoods[kind]);

  const all = series.flatMap(({ values }) => values).filter(Boolean);
  const areFractions = all.filter((value) => !Number.isInteger(value)).length > all.length / 2;
  if (areFractions) scores.rate = Math.max(...all) <= 1 ? 3 * STATES : USUALLY + 2;
  const growsFast = series.every(({ values }) => values[values.length - 1] > values[0] * LONG_RISE ** values.length);
  const mayRoll = !startsFromNothing && (carryOver >= 0 || (apart === 1 && growsFast));
  if (areFractions && all.length > 10 && all.every((value) => Math.abs(7 * value - Math.round(7 * value)) < 0.04))
    return { scores: { ...scores, rolling: 2 * STATES }, window: { days: 7, isMean: true }, carryOver, mayRoll };
  // In a fast wave a longer window can pass for the true one, so the values alone settle only that of a week.
  const isSure =
    likeliest?.days === 7 && likeliest.lead > Math.max(carried?.level ?? 0, second?.lead ?? -Infinity) + SURE_WINDOW;
  return { scores, carryOver, mayRoll, window: named ?? (isSure ? { days: 7, isMean: false } : undefined) };
}
