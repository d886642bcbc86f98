// A model with its data: the terms of its prior, of its likelihood and of all that a fit reports.
import { addDays } from '../../core/calendar.js';
import { isRecord } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { ObservedRow } from '../../core/observations.js';
import { Compiled } from '../../models/compartments/compiled.js';
import type { Model, Parameter, Setting } from '../../models/compartments/definition.js';
import { ModelFault } from '../../models/compartments/faults.js';
import { fullForm, settingsFor } from '../../models/compartments/parameters.js';
import { scenariosOf } from '../../models/compartments/scenario.js';
import { formulaOf } from '../../models/compartments/scope.js';
import { membersOf, seriesName, valuesByDay, type Stratum } from '../../models/compartments/strata.js';
import { systemOf, type Estimation, type System } from '../../models/compartments/system.js';
import { dependents } from '../../numerics/formulas/derivatives.js';
import { BY_PAIR, CONSTANT, termsUnder, WITH_STATE, type Term } from '../../numerics/formulas/terms.js';
import { tabulate, type DataTable } from './data-table.js';
import { DAY, streamsOf, type Stream } from './streams.js';
import { DEFAULT_WALK_DAYS, estimatedOf, restsOnUnknown, sumOfAll, walkKey, type Estimated } from './unknowns.js';
import { covariateColumns, wantedColumns } from './wanted-columns.js';

const MAX_UNKNOWNS = 1000;

/** A parameter that is estimated, or a definition that follows from those. */
export interface Reported {
  name: string;
  term: Term;
  /** Such as `beta[child]`, or for a walk `Rt[2027-01-04]`. */
  series: string[];
  /** For each of those, its members, and for a walk its first t. */
  places: { members: string[]; t?: number }[];
  estimated?: Estimated;
}

export interface Problem {
  /** With its start and its covariates filled in from the data. */
  model: Model;
  set: Record<string, Setting>;
  table: DataTable;
  compiled: Compiled;
  streams: Stream[];
  estimated: Estimated[];
  reported: Reported[];
  logPrior: Term;
  /** That of one day's data. */
  logLikelihood: Term;
  /** The factor by which a parameter with forR0 is scaled, where the R0 is 1. */
  scalePerR0?: number;
}

function withData(model: Model, { start, columns }: DataTable, strata: Stratum[]): Model {
  const parameters = { ...model.parameters };
  for (const [name, column] of covariateColumns(model)) {
    const [written, { isBy, points }] = [
      parameters[name] as Parameter,
      columns.get(column) ?? { isBy: [], points: [] },
    ];
    const over = strata.flatMap((own, k) => (isBy[k] ? own.name : []));
    if (written.prior)
      throw new ModelFault(['parameters', name], 'it cannot both come from the data and have a prior.');
    const [byDay, lasts] = [valuesByDay(points), new Map(points.map(({ cell, value }) => [cell, value]))];
    const isFixed = points.every(({ cell, value }) => value === lasts.get(cell));
    parameters[name] = { about: written.about, over, ...(isFixed ? { value: byDay[points[0].t] } : { byDay }) };
  }
  return { ...model, ...(start && { start }), parameters };
}

function isEstimated(name: string, { prior, walk }: Parameter, set: Record<string, Setting>): boolean {
  const [setting] = settingsFor(name, [set]);
  if (walk && !prior) throw new ModelFault(['parameters', name], 'a walk needs a prior for its first value.');
  if (prior && isRecord(setting?.value))
    throw new ModelFault(
      ['parameters', name],
      'it is estimated for all members or for none, so set all of them, as a list.',
    );
  return prior !== undefined && (setting?.value ?? setting?.byDay) === undefined;
}

/** No slope tells a sampler where to move a jump. */
function refuseEstimatedJumps(system: System, streams: Stream[]): void {
  const { terms, transitions, pulses, dayEnd, compartments } = system;
  const parts = [
    ...[...transitions, ...pulses].map(({ path, rate }) => ({ path, roots: [rate] })),
    ...compartments.map(({ name, first }) => ({ path: ['compartments', name], roots: [first] })),
    ...dayEnd.values.map(({ name, term }) => ({ path: ['daily', name], roots: [term] })),
    ...streams.map(({ name, args }) => ({ path: ['observe', name], roots: args })),
  ];
  const active = dependents(
    parts.flatMap(({ roots }) => roots),
    (term) => terms.unknowns.includes(term),
  );
  const jumps = ({ op, varies, args }: Term): boolean =>
    ['<', '<=', '==', '!=', 'floor'].includes(op) && varies < WITH_STATE && args.some((arg) => active.has(arg));
  const found = parts.find(({ roots }) => termsUnder(roots).some(jumps));
  if (found)
    throw new ModelFault(
      found.path,
      'it jumps at a point that is estimated, which a fit cannot follow. Make the change smooth, as with logistic((t - day) / 2).',
    );
}

function reportedOf({ strata, definitions, terms, scope }: System, estimated: Estimated[]): Reported[] {
  const derived = definitions.filter(
    ({ term }) => term.varies === CONSTANT && !term.shape.includes(BY_PAIR) && restsOnUnknown(terms, term),
  );
  return [...estimated.map((own) => ({ name: own.name, term: own.values, estimated: own })), ...derived].map(
    (own: Omit<Reported, 'series' | 'places'>) => {
      const { name, term } = own;
      const every = own.estimated?.walk?.every;
      const times = every
        ? Array.from({ length: terms.sizes[scope.times.placeOf(walkKey(name))] }, (_, k) => k * every)
        : [undefined];
      const places = membersOf(strata, term.shape).flatMap((members) => times.map((t) => ({ members, t })));
      const label = (t: number): string => (scope.start ? addDays(scope.start, t) : `${t}`);
      return {
        ...own,
        places,
        series: places.map(({ members, t }) => seriesName(name, t === undefined ? members : [...members, label(t)])),
      };
    },
  );
}

export function problemOf(given: Model, rows: ObservedRow[], set: Record<string, Setting>): Problem {
  const { columns, strata } = wantedColumns(given);
  const table = tabulate(rows, columns, strata, given.start);
  const model = withData(given, table, strata);
  const [{ scales }] = scenariosOf(model, set, []);
  const typical = systemOf(model, [set], scales).scope;
  const free = Object.entries(model.parameters ?? {}).flatMap(([name, written]) => {
    const full = fullForm(written);
    return full && isEstimated(name, full, set) ? [[name, full] as const] : [];
  });
  const periodsOf = ({ every = DEFAULT_WALK_DAYS }): number => Math.floor(table.days / every) + 1;
  const walks = free.flatMap(([name, { walk }]): [string, number][] =>
    walk ? [[walkKey(name), periodsOf(walk)]] : [],
  );
  const tooMany = (count: number): InputError =>
    new InputError(
      `The model has ${count} numbers to estimate, and the limit is ${MAX_UNKNOWNS}. Longer steps of a walk make fewer.`,
    );
  for (const [, periods] of walks) if (periods > MAX_UNKNOWNS) throw tooMany(periods);
  const found = new Map<string, Estimated>();
  let scalePerR0: number | undefined;
  const estimation: Estimation = {
    timeStrata: new Map([...walks, [DAY, table.days + 1]]),
    termOf(name, parameter, scope, plain) {
      if (free.some(([own]) => own === name))
        return (found.set(name, estimatedOf(name, parameter, scope, typical)).get(name) as Estimated).term;
      if (!scales.has(name)) return plain();
      const [{ terms }, target] = [scope, formulaOf(parameter.forR0 as string)];
      scalePerR0 = (scales.get(name) as number) / typical.constant(target);
      return terms.apply('*', plain(), terms.apply('/', scope.term(target), terms.number(typical.constant(target))));
    },
  };
  const system = systemOf(model, [set], scales, estimation);
  const [streams, estimated] = [streamsOf(model, system, table), free.map(([name]) => found.get(name) as Estimated)];
  refuseEstimatedJumps(system, streams);
  const [reported, logPrior] = [reportedOf(system, estimated), system.terms.sum(estimated.map((own) => own.logPrior))];
  const logLikelihood = system.terms.sum(streams.map((own) => sumOfAll(system.terms, own.logLikelihood)));
  const compiled = new Compiled(system, [logLikelihood, ...reported.map(({ term }) => term)]);
  const count = system.terms.unknowns.reduce((sum, { shape }) => sum + compiled.layout.count(shape), 0);
  if (count > MAX_UNKNOWNS) throw tooMany(count);
  return { model, set, table, compiled, streams, estimated, reported, logPrior, logLikelihood, scalePerR0 };
}
