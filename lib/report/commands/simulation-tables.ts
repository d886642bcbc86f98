// A simulation as the lines of tidy tables. `lead` are cells that open each line.
import { csvLines, type Cell } from '../../core/csv.js';
import type { Spool } from '../../host/node/spool.js';
import { bandOverRuns } from '../../models/compartments/outcomes.js';
import { BASELINE } from '../../models/compartments/scenario.js';
import type { Simulation } from '../../models/compartments/simulation.js';

const SPREAD = ['mean', 'median', 'lower', 'upper'] as const;

export const DAILY_COLUMNS = ['scenario', 't', 'date', 'series', 'median', 'lower', 'upper'];
export const OUTCOME_COLUMNS = [
  ...['scenario', 'name', 'measure', ...SPREAD],
  ...SPREAD.map((key) => `averted${key[0].toUpperCase()}${key.slice(1)}`),
];

const withBaseline = (simulation: Simulation): Simulation['scenarios'] => [
  { ...simulation, name: BASELINE },
  ...simulation.scenarios,
];

export function addRows(table: Spool, rows: Cell[][], lead: Cell[] = []): Spool {
  return rows.length > 0 ? table.add(csvLines(rows.map((row) => [...lead, ...row]))) : table;
}

export function addDaily(table: Spool, simulation: Simulation, lead: Cell[] = []): Spool {
  const { times, dates, quantities } = simulation;
  for (const { name, runs } of withBaseline(simulation)) {
    for (const series of quantities.flatMap((own) => own.series)) {
      const { median, lower, upper } = bandOverRuns(runs.map((run) => run[series]));
      const band = (t: number): number[] => [median, lower, upper].map((own) => Number(own[t].toPrecision(8)));
      const days = times.filter((t) => !Number.isNaN(median[t]));
      addRows(
        table,
        days.map((t) => [name, t, dates?.[t] ?? null, series, ...band(t)]),
        lead,
      );
    }
  }
  return table;
}

export function addOutcomes(table: Spool, simulation: Simulation, lead: Cell[] = []): Spool {
  const rows = withBaseline(simulation).flatMap(({ name: scenario, outcomes }) =>
    outcomes.map(({ name, measure, value, averted }) => [
      scenario,
      name,
      measure,
      ...SPREAD.map((key) => value[key]),
      ...SPREAD.map((key) => averted?.[key] ?? null),
    ]),
  );
  return addRows(table, rows, lead);
}
