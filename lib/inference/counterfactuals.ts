import { checkOptions, data, date, type Given } from '../core/options.js';
import { runCoupled, type CoupledRun } from '../models/coupled.js';
import { COUPLED_OPTIONS, Coupling, type Counterfactual } from './coupled-inputs.js';
import { bandOf, type Band } from './rt/credible-bands.js';

/** A median with its 95% interval over the draws. */
export type Spread = Record<'median' | 'lower' | 'upper', number>;

export interface Outcome {
  name: string;
  dates: string[];
  /** Cases in all regions together, from the start. */
  total: Band;
  /** The last of those over that of the same draw as things were. */
  ratio: Spread;
  regions: { region: string; cases: Spread; ratio: Spread; imported: Spread }[];
}

const COUNTERFACTUAL_OPTIONS = {
  scenarios: data<Record<string, Counterfactual>>('an object of scenarios by name'),
};
const CORRIDOR_OPTIONS = { from: date };

function spreadOf(values: number[]): Spread {
  const { median, lower, upper } = bandOf(values.map((value) => [value]));
  return { median: median[0], lower: lower[0], upper: upper[0] };
}

/**
 * Each draw as things were. A fit's E0 and I0 already hold what travel brought, so a region's seed is only the part of
 * them that travel does not explain.
 */
function actualRuns(coupling: Coupling): CoupledRun[] {
  const routes = coupling.routes({});
  return Array.from({ length: coupling.draws }, (_, draw) =>
    runCoupled({ ...coupling.inputs(draw, routes, {}), topUp: true }),
  );
}

/**
 * Runs the regions' posteriors together on a travel network, once for each scenario. `{}` is what happened. Seeds are
 * the same in all scenarios.
 * @example counterfactuals({ fits, flows, until: '2020-04-24', scenarios: { 'A week sooner': { contact: -7 } } })
 */
export function counterfactuals(given: Given<typeof COUPLED_OPTIONS & typeof COUNTERFACTUAL_OPTIONS>): Outcome[] {
  const options = checkOptions({ ...COUPLED_OPTIONS, ...COUNTERFACTUAL_OPTIONS }, given);
  const coupling = new Coupling(options);
  const { dates } = coupling;
  const actual = actualRuns(coupling);
  const last = dates.length - 1;
  const totalOf = ({ cumulative }: CoupledRun): number[] =>
    dates.map((_, day) => cumulative.reduce((sum, own) => sum + own[day], 0));
  const actualTotals = actual.map((run) => totalOf(run)[last]);
  return Object.entries(options.scenarios).map(([name, scenario]) => {
    const routes = coupling.routes(scenario);
    const runs = actual.map(({ seeds }, draw) => {
      const inputs = coupling.inputs(draw, routes, scenario);
      return runCoupled({ ...inputs, regions: inputs.regions.map((region, k) => ({ ...region, seed: seeds[k] })) });
    });
    const totals = runs.map(totalOf);
    const regions = options.fits.map(({ region }, k) => ({
      region,
      cases: spreadOf(runs.map(({ cumulative }) => cumulative[k][last])),
      ratio: spreadOf(runs.map(({ cumulative }, draw) => cumulative[k][last] / actual[draw].cumulative[k][last])),
      imported: spreadOf(runs.map(({ imported }) => imported[k])),
    }));
    return {
      name,
      dates,
      total: bandOf(totals),
      ratio: spreadOf(totals.map((own, draw) => own[last] / actualTotals[draw])),
      regions,
    };
  });
}

/**
 * For each route, the extra exposed and infectious people who would cross it, both ways, if it had its normal traffic
 * from the date `from` on. The most come first. It leaves out the few whom those travellers infect and who cross again.
 * @example
 * rankCorridors({ fits, flows, traffic: await loadFlightChanges(), from: '2020-05-01', until: '2020-06-01' })[0]
 */
export function rankCorridors(
  given: Given<typeof COUPLED_OPTIONS & typeof CORRIDOR_OPTIONS>,
): ({ between: [string, string] } & Spread)[] {
  const options = checkOptions({ ...COUPLED_OPTIONS, ...CORRIDOR_OPTIONS }, given);
  const coupling = new Coupling(options);
  const actual = actualRuns(coupling);
  const corridors = coupling.edges.map(({ from, to }): [string, string] => [from, to]);
  const [closed, open] = [{}, { reopen: { from: options.from, corridors } }].map((scenario) =>
    coupling.routes(scenario),
  );
  const ranked = open.map(({ from, to, travellers }, k) => {
    const extra = coupling.dates.map((_, day) => travellers[day] - closed[k].travellers[day]);
    const crossing = actual.map(({ prevalence }) =>
      extra.reduce((sum, count, day) => sum + count * (prevalence[from][day] + prevalence[to][day]), 0),
    );
    return { between: corridors[k], ...spreadOf(crossing) };
  });
  return ranked.sort((a, b) => b.median - a.median);
}
