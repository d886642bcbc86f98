// A model with all its names resolved: blocks of states, and the transitions between them.
import { dayNumber } from '../../core/calendar.js';
import { InputError } from '../../core/errors.js';
import { BY_PAIR, type Term, type Terms } from '../../numerics/formulas/terms.js';
import { Daily, longestLag, type DayEnd } from './daily.js';
import type { Model, Parameter } from './definition.js';
import { LAG } from './delays.js';
import { ModelFault, within, type Path } from './faults.js';
import { onlyStratum, refuseMatrix } from './functions.js';
import { hintFor } from './hints.js';
import { checkNames, onlyAtDayEnd } from './names.js';
import { byDayOf, fullForm, parameterTerm, settingsFor, type Settings } from './parameters.js';
import { formulaOf, Scope, type Meaning } from './scope.js';
import { parseFlow, parseMove, parsePulse, type Ends } from './statements.js';
import { strataOf, type Stratum } from './strata.js';
import { TimeStrata } from './time-strata.js';

/** In place of a block or a tally that there is not. */
export const NONE = -1;
const MAX_STATES = 200_000;

/** A block is one stage of one compartment, with a state for each combination of the strata. */
export interface Transition {
  path: Path;
  from: number;
  to: number;
  /** For each person in `from`, or with none in people. */
  rate: Term;
  /** The place of its flow among the `tallied`. */
  tally: number;
  /** Only for a move: the stratum along which it goes. */
  along?: number;
}

/** Its `rate` is a share of each of the blocks `from`, or with none a number of people. */
export interface Pulse extends Omit<Transition, 'from' | 'along'> {
  from: number[];
  day: number;
  every: number;
}

export interface System {
  terms: Terms;
  strata: Stratum[];
  compartments: { name: string; blocks: number[]; first: Term }[];
  blocks: number;
  transitions: Transition[];
  pulses: Pulse[];
  /** The names of the flows, and then of the pulses. */
  tallied: string[];
  definitions: { name: string; term: Term }[];
  dayEnd: DayEnd;
  scope: Scope;
}

type Flow = ReturnType<typeof parseFlow> & { name: string; path: Path };

function parsed<T>(
  model: Model,
  section: 'flows' | 'moves' | 'pulses',
  parse: (text: string) => T,
): (T & { name: string; path: Path })[] {
  return Object.entries(model[section] ?? {}).map(([name, text]) => ({
    name,
    path: [section, name],
    ...within([section, name], () => parse(text)),
  }));
}

/** The flows that end a stay share its stages. */
function blocksByName(model: Model, flows: Flow[]): Map<string, number[]> {
  let count = 0;
  return new Map(
    Object.keys(model.compartments ?? {}).map((name) => {
      const staged = flows.filter(({ from, stages }) => from === name && stages > 1);
      const odd = staged.find(({ stages }) => stages !== staged[0].stages);
      if (odd)
        throw new ModelFault(
          odd.path,
          `${staged[0].name} ends the same stay in ${staged[0].stages} stages, and the two must agree.`,
        );
      return [name, Array.from({ length: staged[0]?.stages ?? 1 }, () => count++)];
    }),
  );
}

/** What a fit adds to a model. */
export interface Estimation {
  /** Its strata of time, with their sizes. */
  timeStrata: Map<string, number>;
  /** `plain` makes the term that a simulation has. */
  termOf(name: string, parameter: Parameter, scope: Scope, plain: () => Term): Term;
}

function parameterMeanings(
  model: Model,
  settings: Settings,
  scales: Map<string, number>,
  estimation?: Estimation,
): [string, Meaning][] {
  return Object.entries(model.parameters ?? {}).map(([name, written]) => {
    const make = (scope: Scope): Term => {
      const [full, { terms }] = [fullForm(written), scope];
      if (!full)
        throw new InputError(
          'a list with no "over" is one of daily probabilities, which only delayed takes. For a value by stratum, write { over: …, value: […] }.',
        );
      const plain = (): Term => {
        const own = parameterTerm(name, full, settingsFor(name, settings), scope);
        return scales.has(name)
          ? terms.apply('*', terms.data(terms.scalar, new Map([[0, scales.get(name) as number]])), own)
          : own;
      };
      return estimation ? estimation.termOf(name, full, scope, plain) : plain();
    };
    let known: Term | undefined;
    return [name, { path: ['parameters', name], term: (scope) => (known ??= make(scope)) }];
  });
}

function timeStrataOf(model: Model, settings: Settings): Map<string, number> {
  const [sizes, lag] = [new Map<string, number>(), longestLag(model)];
  if (lag > 0) sizes.set(LAG, lag);
  for (const [name, written] of Object.entries(model.parameters ?? {})) {
    const days = within(['parameters', name], () =>
      byDayOf(fullForm(written) ?? {}, settingsFor(name, settings), model.start),
    );
    if (days.length > 0) sizes.set(name, days[days.length - 1][0] - days[0][0] + 1);
  }
  return sizes;
}

/** `scales` multiply some parameters. */
export function systemOf(
  model: Model,
  settings: Settings = [],
  scales = new Map<string, number>(),
  estimation?: Estimation,
): System & { dayEnd: Daily } {
  checkNames(model);
  within(['start'], () => model.start === undefined || dayNumber(model.start));
  const strata = strataOf(model);
  const times = new TimeStrata(strata, new Map([...timeStrataOf(model, settings), ...(estimation?.timeStrata ?? [])]));
  const { terms } = times;
  const flows = parsed(model, 'flows', parseFlow);
  const byName = blocksByName(model, flows);
  const blocks = [...byName.values()].flat().length;
  const states = strata.reduce((product, { members }) => product * members.length, Math.max(1, blocks));
  if (states > MAX_STATES)
    throw new ModelFault(
      ['compartments'],
      `with their strata and stages they make ${states} states, and the limit is ${MAX_STATES}.`,
    );

  function blocksOf(name: string | undefined): number[] {
    if (name !== undefined && !byName.has(name))
      throw new InputError(`there is no compartment "${name}".${hintFor(name, [...byName.keys()])}`);
    return byName.get(name as string) ?? [NONE];
  }
  function endsOf({ from, to }: Ends): { from: number[]; to: number } {
    return { from: blocksOf(from), to: blocksOf(to)[0] };
  }
  function transitionsOf(flow: Flow, scope: Scope): Transition[] {
    const { path, stages } = flow;
    const [{ from, to }, tally] = [endsOf(flow), flows.indexOf(flow)];
    const rate = refuseMatrix(scope.term(flow.rate), 'the rate');
    if (stages === 1) return from.map((block) => ({ path, from: block, to, rate, tally }));
    const ofStage = terms.apply('*', terms.number(stages), rate);
    return from.map((block, k) => ({
      path,
      from: block,
      rate: ofStage,
      ...(k < stages - 1 ? { to: block + 1, tally: NONE } : { to, tally }),
    }));
  }
  /** In a formula, a flow is the people a day who take it at that moment. */
  function peopleIn(flow: Flow, scope: Scope): Term {
    const counted = transitionsOf(flow, scope).filter(({ tally }) => tally !== NONE);
    return terms.sum(
      counted.map(({ from, rate }) => (from === NONE ? rate : terms.apply('*', rate, terms.state(from)))),
    );
  }

  const meaning = (section: string, name: string, term: Meaning['term']): [string, Meaning] => [
    name,
    { path: [section, name], term },
  ];
  const scope = new Scope(
    times,
    strata,
    model.start,
    new Map([
      ...parameterMeanings(model, settings, scales, estimation),
      ...[...byName].map(([name, own]) =>
        meaning('compartments', name, () => terms.sum(own.map((block) => terms.state(block)))),
      ),
      ...Object.entries(model.define ?? {}).map(([name, text]) =>
        meaning('define', name, (own) => own.term(formulaOf(text))),
      ),
      ...flows.map((flow) => meaning('flows', flow.name, (own) => peopleIn(flow, own))),
      ...Object.keys(model.daily ?? {}).map((name) =>
        meaning('daily', name, () => {
          throw new InputError(
            'this is known only at the end of a day, so no rate, pulse or first value can rest on it.',
          );
        }),
      ),
    ]),
  );
  const atStart = scope.with([
    ...Object.entries(model.compartments ?? {}).map(([name, text]) =>
      meaning('compartments', name, (own) => refuseMatrix(own.term(formulaOf(text)), 'it')),
    ),
    ...flows.map(({ name }) =>
      meaning('flows', name, () => {
        throw new InputError('the first value of a compartment cannot rest on this flow.');
      }),
    ),
  ]);

  for (const [name, written] of Object.entries(model.parameters ?? {})) if (fullForm(written)) scope.named(name);
  const observed = onlyAtDayEnd(model);
  const definitions = Object.keys(model.define ?? {}).flatMap((name) =>
    observed.has(name) ? [] : { name, term: scope.named(name) },
  );
  const transitions = flows.flatMap((flow) => within(flow.path, () => transitionsOf(flow, scope)));
  for (const { path, compartments, rate: written } of parsed(model, 'moves', parseMove)) {
    within(path, () => {
      const rate = scope.term(written);
      const along = onlyStratum(rate, BY_PAIR, 'the rate of a move must be a matrix, which is over one stratum twice.');
      transitions.push(
        ...compartments.flatMap(blocksOf).map((block) => ({ path, from: block, to: block, rate, tally: NONE, along })),
      );
    });
  }
  const written = parsed(model, 'pulses', parsePulse);
  const pulses = written.map(({ path, size, ...pulse }, k) =>
    within(path, (): Pulse => {
      const [first, every] = [scope.constant(pulse.day), pulse.every ? scope.constant(pulse.every) : Infinity];
      const day = first < 0 && every < Infinity ? first + every * Math.ceil(-first / every) : first;
      if (!(day >= 0 && every >= 1))
        throw new InputError(
          day >= 0 ? 'it can be repeated every day at most.' : `its day is ${day}, which is before the start.`,
        );
      return {
        path,
        ...endsOf(pulse),
        rate: refuseMatrix(scope.term(size), 'its size'),
        tally: flows.length + k,
        day,
        every,
      };
    }),
  );
  const compartments = [...byName].map(([name, own]) => ({ name, blocks: own, first: atStart.named(name) }));
  const tallied = [...flows, ...written].map(({ name }) => name);
  const dayEnd = new Daily(model, scope, tallied);
  return { terms, strata, compartments, blocks, transitions, pulses, tallied, definitions, dayEnd, scope };
}
