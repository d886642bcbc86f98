// The curves of a simulated model: a panel for each quantity, with a fan where there are many runs.
import * as v from 'valibot';
import { InputError } from '../core/errors.js';
import { checkOptions, list, text, type Given } from '../core/options.js';
import { suggestion } from '../core/wording.js';
import { bandOverRuns, totalOf, type Run } from '../models/compartments/outcomes.js';
import { BASELINE } from '../models/compartments/scenario.js';
import type { Quantity, Simulation } from '../models/compartments/simulation.js';
import { panelChart, type Panel, type PanelChartOptions } from './panels.js';
import type { Figure } from './theme.js';
import type { Curve } from './traces.js';

export const MOST_PANELS = 18;
/** There are so many colours. */
export const MOST_CURVES = 7;

const CHART_OPTIONS = {
  /** The compartments, flows and definitions to draw. Default: all compartments and flows, up to 18. */
  show: v.optional(list(text)),
  /** A stratum. Its members in the baseline then get a curve each, in place of the scenarios. */
  by: v.optional(text),
};
type ChartOptions = Given<typeof CHART_OPTIONS>;

function chosen<T extends { name: string }>(list: T[], name: string): T {
  const [found, names] = [list.find((own) => own.name === name), list.map((own) => own.name)];
  if (found) return found;
  throw new InputError(
    `There is no "${name}" to draw.${suggestion(name, names) || ` There are ${names.join(', ') || 'none'}.`}`,
  );
}

/** One curve's runs and series. */
interface Part {
  name: string;
  runs: Run[];
  series: string[];
}

/** The series of a quantity by the members of one stratum. */
function partsBy({ strata, runs }: Simulation, { name, series, over }: Quantity, by: string): Part[] {
  const { members } = chosen(strata, by);
  if (!over.includes(by)) return [{ name, runs, series }];
  const stride = over
    .slice(over.indexOf(by) + 1)
    .reduce((product, own) => product * chosen(strata, own).members.length, 1);
  return members.slice(0, MOST_CURVES).map((member, k) => ({
    name: member,
    runs,
    series: series.filter((_, at) => Math.floor(at / stride) % members.length === k),
  }));
}

export function simulationPanels(simulation: Simulation, { show, by }: ChartOptions = {}): PanelChartOptions {
  const { times, dates, quantities, scenarios } = simulation;
  const people = quantities.filter(({ kind }) => kind !== 'definition');
  const shown =
    show?.map((name) => chosen(quantities, name)) ?? (people.length > 0 ? people : quantities).slice(0, MOST_PANELS);
  // The baseline is drawn last, as the scenarios would hide it until they part from it.
  const all = [
    ...scenarios.slice(0, MOST_CURVES - 1),
    { name: scenarios.length > 0 ? BASELINE : '', runs: simulation.runs },
  ];
  const panels = shown.map((quantity): Panel => {
    const { name, kind, series } = quantity;
    const parts = by ? partsBy(simulation, quantity, by) : all.map(({ name, runs }) => ({ name, runs, series }));
    // The sum of a rate or a share over the strata would mean nothing.
    const scale = (part: Part): number => (kind === 'definition' ? 1 / part.series.length : 1);
    const curves = parts.map((part): Curve => {
      const { median, lower, upper } = bandOverRuns(
        part.runs.map((run) => totalOf(run, part).map((value) => value * scale(part))),
      );
      const colour = !by && part.name === BASELINE ? 'black' : undefined;
      return { name: part.name, colour, x: dates ?? times, y: median, ...(part.runs.length > 1 && { lower, upper }) };
    });
    const unit = { compartment: '', flow: ', a day', definition: scale(parts[0]) < 1 ? ', mean of the strata' : '' }[
      kind
    ];
    const top = curves.reduce(
      (most, { y, upper = y }) => Array.from(upper).reduce<number>((a, b) => Math.max(a, b || 0), most),
      0,
    );
    return { title: name + unit, curves, ...(kind !== 'definition' && { yRange: [0, 1.05 * top || 1] }) };
  });
  return {
    panels,
    x: { title: dates ? 'Date' : 'Time (days)' },
    y: { title: shown.some(({ kind }) => kind === 'definition') ? 'Value' : 'People' },
    columns: Math.min(panels.length === 4 ? 2 : 3, panels.length),
  };
}

/**
 * The curves of `simulateModel`, summed over the strata, with one for each scenario. Of many runs it draws each day's median, and
 * the band that holds 95% of them.
 * @example
 * const decay = { compartments: { I: 100 }, flows: { recovery: 'I -> at 0.2' } };
 * simulationChart(await simulateModel(decay, { days: 20, stochastic: true, runs: 50 }), { show: ['I'] });
 */
export function simulationChart(simulation: Simulation, options: ChartOptions = {}): Figure {
  return panelChart(simulationPanels(simulation, checkOptions(CHART_OPTIONS, options)));
}
