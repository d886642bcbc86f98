// How often the intervals of `outbreak rt` and `outbreak fit --model seir` hold the truth.
import { mean } from 'simple-statistics';
import { built, library } from './library.js';
import type { Finding } from './measure.js';
import { renewalOutbreak, REPORTING, seirOutbreak, SPREAD } from './noisy-reports.js';

const { activeFromNew, activeInDailySteps } =
  await built<typeof import('../lib/inference/active.js')>('inference/active.js');

const SEEDS = Array.from({ length: 18 }, (_, k) => k + 1);
const TARGET = { atLeast: 93, atMost: 97 };

/** Whether each interval held, under the names of the classes that it belongs to. */
class Tally {
  private readonly held = new Map<string, number[]>();

  add(classes: string[], { lower, upper }: Record<'lower' | 'upper', number | null>, truth: number): void {
    for (const name of classes) {
      if (!this.held.has(name)) this.held.set(name, []);
      this.held.get(name)?.push(lower !== null && upper !== null && lower <= truth && truth <= upper ? 100 : 0);
    }
  }

  findings(what: string, target: object = {}): Finding[] {
    return [...this.held].map(([name, held]) => ({ what: `${what}, ${name}, % held`, value: mean(held), ...target }));
  }
}

function windows(): Finding[] {
  const [ours, theirs] = [new Tally(), new Tally()];
  const kinds = [false, true].flatMap((weekly) =>
    SPREAD.flatMap((spread) =>
      REPORTING.flatMap((reporting) => [5, 100, 10_000].map((size) => ({ weekly, spread, reporting, size }))),
    ),
  );
  for (const kind of kinds) {
    const classes = ['all', kind.weekly ? 'weekly' : 'daily', kind.spread, kind.reporting, `${kind.size} a day`];
    for (const { cases, serialInterval, truth } of SEEDS.slice(0, 12).map((seed) => renewalOutbreak(kind, seed))) {
      if (!cases.values.some(Boolean)) continue;
      for (const epiestim of [false, true])
        library.estimateRt(cases, { serialInterval, epiestim }).windows.forEach((window, k) => {
          if (window.mean !== null && !window.doubt)
            (epiestim ? theirs : ours).add(classes, window, truth(k + 1, k + 7));
        });
    }
  }
  return [...ours.findings('rt', TARGET), ...theirs.findings('EpiEstim')];
}

function seirFits(): Finding[] {
  const [ours, theirs, shares] = [new Tally(), new Tally(), new Tally()];
  const kinds = [false, true].flatMap((byChance) =>
    REPORTING.flatMap((reporting) =>
      (['new', 'active'] as const).flatMap((counts) =>
        [3000, 1_000_000].map((size) => ({ byChance, reporting, counts, size })),
      ),
    ),
  );
  for (const kind of kinds) {
    const spread = kind.byChance ? 'by chance' : 'by the equations';
    const classes = ['all', spread, kind.reporting, `${kind.counts} cases`, `${kind.size} people`];
    for (const { cases, disease, ...truth } of SEEDS.map((seed) => seirOutbreak(kind, seed))) {
      for (const method of ['default', 'paper'] as const) {
        const activeOf = method === 'paper' ? activeInDailySteps : activeFromNew;
        const values = kind.counts === 'new' ? activeOf(cases, disease.infectiousPeriod) : cases.values;
        const fit = library.fitSeir({ ...disease, method, active: { ...cases, values } });
        (method === 'paper' ? theirs : ours).add(classes, fit.reproductionNumber, truth.reproductionNumber);
        if (method === 'default' && truth.affectedFraction < 1)
          shares.add(['all'], fit.affectedFraction, truth.affectedFraction);
      }
    }
  }
  return [...ours.findings('R0', TARGET), ...shares.findings('η', TARGET), ...theirs.findings("the paper's R0")];
}

export default function intervals(): Finding[] {
  return [...windows(), ...seirFits()];
}
