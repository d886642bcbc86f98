// What a model expects of each column of the data, and how likely that makes each value.
import { InputError } from '../../core/errors.js';
import type { Daily } from '../../models/compartments/daily.js';
import type { Model } from '../../models/compartments/definition.js';
import { within } from '../../models/compartments/faults.js';
import { LOOK_BACK, refuseMatrix } from '../../models/compartments/functions.js';
import { parseDistribution } from '../../models/compartments/priors.js';
import type { Meaning, Scope } from '../../models/compartments/scope.js';
import type { System } from '../../models/compartments/system.js';
import { callsIn } from '../../numerics/formulas/syntax.js';
import { BY_MEMBER, SAME, termsUnder, type Shape, type Term } from '../../numerics/formulas/terms.js';
import { logGammaWithSlope } from '../../numerics/gamma.js';
import { whenText, type DataColumn, type DataPoint, type DataTable } from './data-table.js';
import { COUNTS, logDensityOf } from './densities.js';

/** The key of the stratum whose members are the days of the data. */
export const DAY = 'day of the data';

export interface Stream {
  name: string;
  family: string;
  shape: Shape;
  /** The strata that it is by. */
  over: string[];
  args: Term[];
  /** It is 0 where nothing was observed. */
  logLikelihood: Term;
  points: DataPoint[];
  warnings: string[];
}

/** A day's report has, for each stream, its log-likelihood and then its arguments. */
export function reportRoots(streams: Stream[]): [Term, Shape][] {
  return streams.flatMap(({ logLikelihood, args, shape }) =>
    [logLikelihood, ...args].map((term): [Term, Shape] => [term, shape]),
  );
}

type Described = System & { dayEnd: Daily };

const SUPPORTS: Record<string, [(value: number) => boolean, string] | undefined> = {
  ...Object.fromEntries(
    COUNTS.map((name) => [name, [(value: number) => Number.isInteger(value) && value >= 0, 'whole numbers from 0 up']]),
  ),
  lognormal: [(value) => value > 0, 'numbers above 0'],
  gamma: [(value) => value > 0, 'numbers above 0'],
  exponential: [(value) => value >= 0, 'numbers from 0 up'],
  beta: [(value) => value > 0 && value < 1, 'numbers between 0 and 1'],
};

const shapeOf = ({ isBy }: DataColumn, { terms }: Scope): Shape =>
  terms.scalar.map((_, k) => (isBy[k] ? BY_MEMBER : SAME));

/** A function of a column's value on the day. It is 0 where there is none. */
function columnTerm(column: DataColumn, scope: Scope, of = (value: number): number => value): Term {
  const { terms, times } = scope;
  const byDay = new Map<number, [number, number][]>();
  for (const { t, cell, value } of column.points) (byDay.get(t) ?? byDay.set(t, []).get(t))?.push([cell, of(value)]);
  return terms.entry(
    times.table(DAY, shapeOf(column, scope), (t) => byDay.get(t) ?? []),
    times.placeOf(DAY),
    terms.time(),
  );
}

/** In it, a flow is its total over the period of the day's row, and any other name is a column. */
function rowScope({ scope, dayEnd, tallied, terms }: Described, table: DataTable, points: DataPoint[], columns: Map<string, Term>): Scope {
  const firstDays = new Set(points.map(({ t, period }) => t - period + 1));
  const { times } = scope;
  const goesOn = terms.entry(
    times.list(DAY, (t) => Number(!firstDays.has(t))),
    times.placeOf(DAY),
    terms.time(),
  );
  function overPeriod(today: Term): Term {
    if (points.every(({ period }) => period === 1)) return today;
    const added = (before: Term): Term => terms.apply('+', today, terms.apply('weighted', goesOn, before));
    return added(dayEnd.carry(`period ${goesOn.id} ${today.id}`, today.shape, added));
  }
  const counted = (name: string, isLevel = false): [string, Meaning] => [
    name,
    { path: ['observe'], term: () => (isLevel ? dayEnd.scope.named(name) : overPeriod(dayEnd.scope.named(name))) },
  ];
  return scope.with(
    [...tallied.map((name) => counted(name)), ...dayEnd.values.map(({ name, isLevel }) => counted(name, isLevel))],
    {
      call(name, args) {
        if (!LOOK_BACK.includes(name)) return undefined;
        const today = dayEnd.scope.term({ kind: 'call', name, args });
        return name === 'delayed' ? overPeriod(today) : today;
      },
      name(name) {
        const column = table.columns.get(name);
        return column && columns.set(name, columns.get(name) ?? columnTerm(column, scope)).get(name);
      },
    },
  );
}

function checkStrata(name: string, column: DataColumn, args: Term[], { strata }: System): void {
  strata.forEach((stratum, k) => {
    const isBy = args.some(({ shape }) => shape[k] !== SAME);
    if (isBy && !column.isBy[k])
      throw new InputError(
        `this is by ${stratum.name}, and the data of ${name} are not. Add the members up with sum(…, ${stratum.name}).`,
      );
    if (!isBy && column.isBy[k]) throw new InputError(`the data of ${name} are by ${stratum.name}, and this is not.`);
  });
}

/** A column that a stream rests on, such as the number tested, must be there wherever the stream is. */
function checkBeside(points: DataPoint[], isBy: boolean[], name: string, other: DataColumn, start?: string): void {
  const kept = isBy.flatMap((own, k) => (own ? [other.isBy[k]] : []));
  if (other.isBy.some((own, k) => own && !isBy[k])) return;
  const there = new Set(other.points.map(({ t, members }) => JSON.stringify([t, members])));
  const lacking = points.find(({ t, members }) => !there.has(JSON.stringify([t, members.filter((_, k) => kept[k])])));
  if (lacking) throw new InputError(`it needs ${name}, which the data lack ${whenText(start, lacking.t)}.`);
}

/** Weekly totals in a daily file would be taken for the counts of single days. */
function sparseWarnings(name: string, points: DataPoint[]): string[] {
  const days = [...new Set(points.map(({ t }) => t))];
  const gap = days[1] - days[0];
  const isSparse = days.length > 3 && days.every((t, k) => t === days[0] + k * gap) && points.every(({ period }) => period < gap);
  return isSparse
    ? [
        `${name} has a value only every ${gap} days, and each was taken as the count since the file's row before. If it is the total of ${gap} days, write its flow as lastDays(…, ${gap}).`,
      ]
    : [];
}

export function streamsOf(model: Model, system: Described, table: DataTable): Stream[] {
  const { terms, dayEnd, strata } = system;
  const [columns, both] = [new Map<string, Term>(), new Float64Array(2)];
  const streams = Object.entries(model.observe ?? {}).map(([name, text]) =>
    within(['observe', name], (): Stream => {
      const [distribution, column] = [parseDistribution(text), table.columns.get(name) as DataColumn];
      const [{ name: family }, scope] = [distribution, rowScope(system, table, column.points, columns)];
      const args = distribution.args.map((arg) => refuseMatrix(scope.term(arg), 'it'));
      const [points, under] = [column.points.filter(({ t }) => t >= 0), termsUnder(args)];
      checkStrata(name, column, args, system);
      for (const [other, term] of columns)
        if (under.includes(term))
          checkBeside(points, column.isBy, other, table.columns.get(other) as DataColumn, table.start);
      const [holds, which] = SUPPORTS[family] ?? [() => true];
      const odd = points.find(({ value }) => !holds(value));
      if (odd)
        throw new InputError(
          `${family} is for ${which}, and the data have ${odd.value} ${whenText(table.start, odd.t)}. Correct it, or leave its cell empty.`,
        );
      const logFactorial = columnTerm(
        column,
        scope,
        (value) => (logGammaWithSlope(Math.max(0, value) + 1, both), both[0]),
      );
      const density = logDensityOf(terms, family, columnTerm(column, scope), args, logFactorial);
      const counts = under.some(({ op }) => op === 'input') && !distribution.args.flatMap(callsIn).includes('lastDays');
      return {
        name,
        family,
        shape: shapeOf(column, scope),
        over: strata.flatMap((own, k) => (column.isBy[k] ? own.name : [])),
        args,
        logLikelihood: terms.apply(
          'if',
          columnTerm(column, scope, () => 1),
          density,
          terms.number(0),
        ),
        points,
        warnings: counts ? sparseWarnings(name, points) : [],
      };
    }),
  );
  dayEnd.settle();
  return streams;
}
