// The tidy tables of the fits of model files. Each line opens with its region and its model.
import { addDays } from '../../core/calendar.js';
import type { Cell } from '../../core/csv.js';
import type { Files } from '../../host/node/output-folder.js';
import { Spool } from '../../host/node/spool.js';
import type { ModelComparison } from '../../inference/compartments/fit-words.js';
import type { Simulation } from '../../models/compartments/simulation.js';
import type { FIT_TABLES, NamedFit } from './model-fit-words.js';
import { addDaily, addOutcomes, addRows, DAILY_COLUMNS, OUTCOME_COLUMNS } from './simulation-tables.js';

type Name = (typeof FIT_TABLES)[number];

const SUMMARY = ['mean', 'sd', 'median', 'lower', 'upper', 'rhat', 'essBulk', 'essTail'] as const;
const POINT = ['observed', 'expected', 'lower', 'upper', 'leftOut'] as const;
const COMPARISON = ['score', 'difference', 'error', 'verdict', 'unreliable'] as const;
const COLUMNS: Record<Name, string[]> = {
  parameters: ['parameter', ...SUMMARY],
  fitted: ['column', 'members', 't', 'date', ...POINT],
  daily: DAILY_COLUMNS,
  outcomes: OUTCOME_COLUMNS,
  comparison: [...COMPARISON],
};

const known = (value: number | null): Cell => (Number.isFinite(value) ? value : null);

export class ModelFitTables {
  private readonly tables = new Map<Name, Spool>();

  constructor(private readonly folder: string) {}

  private table(name: Name): Spool {
    const table = this.tables.get(name) ?? addRows(new Spool(this.folder), [['region', 'model', ...COLUMNS[name]]]);
    this.tables.set(name, table);
    return table;
  }

  addFit({ label, fit }: NamedFit, projection?: Simulation): void {
    const [lead, { start }] = [[fit.region, label], fit.model];
    const summaries = Object.entries(fit.parameters).map(([name, own]) => [
      name,
      ...SUMMARY.map((key) => known(own[key])),
    ]);
    const points = fit.streams.flatMap(({ name, points: own }) =>
      own.map(({ t, members, ...point }) => [
        ...[name, members.join(), t, start ? addDays(start, t) : null],
        ...POINT.map((key) => known(point[key])),
      ]),
    );
    addRows(this.table('parameters'), summaries, lead);
    addRows(this.table('fitted'), points, lead);
    if (!projection) return;
    addDaily(this.table('daily'), projection, lead);
    addOutcomes(this.table('outcomes'), projection, lead);
  }

  addComparison(region: string, ranked: ModelComparison[]): void {
    const rows = ranked.map((own) => [own.model, ...COMPARISON.map((key) => own[key])]);
    addRows(this.table('comparison'), rows, [region]);
  }

  files(): Files {
    return new Map([...this.tables].map(([name, table]) => [`${name}.csv`, table]));
  }
}
