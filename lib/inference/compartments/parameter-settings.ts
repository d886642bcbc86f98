// From estimated values back to the settings of a simulation.
import type { Setting, Values } from '../../models/compartments/definition.js';
import { withMember } from '../../models/compartments/strata.js';
import type { Random } from '../../numerics/random.js';
import type { EstimatedParameter } from './model-fit.js';
import type { Problem } from './problem.js';
import { linkOf } from './unknowns.js';

export function estimatedParametersOf({ reported }: Problem): EstimatedParameter[] {
  return reported.flatMap(({ name, series, places, estimated }) => {
    if (!estimated) return [];
    const [lower, upper] = estimated.range.map((end) => (Number.isFinite(end) ? end : null));
    return {
      name,
      lower,
      upper,
      walk: estimated.walk ?? null,
      series: series.map((own, k) => ({ name: own, ...places[k] })),
    };
  });
}

/** With `further`, each walk goes on at random up to that many days, in steps of the sd that `sdOf` gives. */
export function settingsOf(
  estimated: EstimatedParameter[],
  valueOf: (series: string) => number,
  further?: { days: number; random: Random; sdOf(this: void, sd: number | string): number },
): Record<string, Setting> {
  const settingOf = ({ series, walk, lower, upper }: EstimatedParameter): Setting => {
    if (!walk)
      return { value: series.reduce<Values>((all, own) => withMember(all, own.members, valueOf(own.name)), {}) };
    const [byDay, { toFree, toRange }] = [
      {} as Record<string, Values>,
      linkOf([lower ?? -Infinity, upper ?? Infinity]),
    ];
    series.forEach(({ name, members, t = 0 }, k) => {
      byDay[t] = withMember(byDay[t], members, valueOf(name));
      if (!further || Number(series[k + 1]?.t) > t) return;
      for (let next = t + walk.every, free = toFree(valueOf(name)); next <= further.days; next += walk.every)
        byDay[next] = withMember(
          byDay[next],
          members,
          toRange((free += further.sdOf(walk.sd) * further.random.normal())),
        );
    });
    return { byDay };
  };
  return Object.fromEntries(estimated.map((own) => [own.name, settingOf(own)]));
}
