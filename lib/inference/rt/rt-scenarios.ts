// R(t) after the data, as a scenario prescribes it.
import * as v from 'valibot';
import { checkNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { dataList } from '../../core/options.js';
import { alongPoints } from '../../models/reproduction-curves.js';

/**
 * R(t) after the data: straight lines from Rt through these points, and level after the last. `day` counts from the
 * last day of data. `reopened` is how far R has gone back from Rt (0) to R0 (1), which differs from draw to draw.
 * A `growthRate`, a day, stands for the R that gives it. It is for the `random-walk` model, which then needs no disease.
 */
export type Schedule = ({ day: number } & (
  { reopened: number } | { reproductionNumber: number } | { growthRate: number }
))[];

export const SCHEDULE: v.GenericSchema<Schedule> = dataList('a list of points');

/**
 * Those of the reproduction-number paper.
 * @example forecast(fit, { schedule: EXIT_STRATEGIES.threeMonths })
 */
export const EXIT_STRATEGIES: Record<'stay' | 'threeMonths' | 'oneMonth', Schedule> = {
  stay: [],
  threeMonths: [{ day: 90, reopened: 1 }],
  oneMonth: [{ day: 30, reopened: 1 }],
};

export function checkSchedule(schedule: Schedule): void {
  schedule.forEach((point, k) => {
    const name = `Point ${k + 1} of the schedule`;
    checkNumber(`${name}: day`, point.day, { above: schedule[k - 1]?.day ?? 0 });
    if (['reopened', 'reproductionNumber', 'growthRate'].filter((key) => key in point).length !== 1) {
      throw new InputError(`${name} needs either reopened or reproductionNumber, or else growthRate.`);
    }
    if ('reopened' in point) checkNumber(`${name}: reopened`, point.reopened, { min: -10, max: 10 });
    else if ('growthRate' in point) checkNumber(`${name}: growthRate`, point.growthRate, { min: -1, max: 1 });
    else checkNumber(`${name}: reproductionNumber`, point.reproductionNumber, { min: 0, max: 100 });
  });
}

function onlyForWalks(): never {
  throw new InputError('A growthRate in a schedule is for the random-walk model.');
}

/** R on the days 1 to `days` after the data. */
export function scheduledCurve(
  schedule: Schedule,
  before: number,
  now: number,
  days: number,
  atGrowth: (rate: number) => number = onlyForWalks,
): number[] {
  const points = schedule.map((point) => ({
    day: point.day,
    value:
      'reopened' in point
        ? now + point.reopened * (before - now)
        : 'growthRate' in point
          ? atGrowth(point.growthRate)
          : point.reproductionNumber,
  }));
  points.unshift({ day: 0, value: now });
  return Array.from({ length: days }, (_, k) => alongPoints(points, k + 1));
}
