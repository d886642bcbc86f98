// The check of a model's form, from which the JSON Schema for editors is made.
import * as v from 'valibot';
import type { Model, Values } from './definition.js';

const about = <T>(schema: v.GenericSchema<T>, text: string): v.GenericSchema<T> => v.pipe(schema, v.description(text));
const named = <S extends v.GenericSchema>(schema: S): v.RecordSchema<v.StringSchema<undefined>, S, undefined> =>
  v.record(v.string(), schema);

const Label = v.union([v.string(), v.number()]);
const Formula = v.union([v.string(), v.number()]);

const Nested: v.GenericSchema<Values> = v.lazy(() =>
  v.union([v.number(), v.string(), v.array(Nested), v.record(v.string(), Nested)]),
);

const Changes = about(named(Nested), 'The value from each of these dates, or times t, on.');

const ByDay = about(named(Nested), 'A covariate: its value on each date, or whole t, which holds until the next.');

const Parameter = v.strictObject({
  value: v.optional(
    about(
      Nested,
      'A number or a date. With "over", lists in that order, or a map by member, in which those left out are 0.',
    ),
  ),
  over: v.optional(about(v.union([v.string(), v.array(v.string())]), 'The strata of a vector or matrix.')),
  file: v.optional(about(v.string(), "A table with the values, in the model's folder or below it.")),
  column: v.optional(
    about(v.string(), "The file's column that has the values. With no file, it is a column of the data of a fit."),
  ),
  changes: v.optional(Changes),
  byDay: v.optional(ByDay),
  forR0: v.optional(about(Formula, 'Scales the parameter so that the model has this R0.')),
  prior: v.optional(about(v.string(), 'Such as "lognormal(1, 0.4)". Without a value, a simulation takes its median.')),
  walk: v.optional(
    about(
      v.strictObject({ sd: Formula, every: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1))) }),
      'In a fit it takes a random step of this sd, a number or a parameter, every so many days. The default is 7.',
    ),
  ),
  lower: v.optional(v.number()),
  upper: v.optional(v.number()),
  about: v.optional(v.string()),
});

const Setting = v.union([
  v.strictObject({ value: v.optional(Nested), changes: v.optional(Changes), byDay: v.optional(ByDay) }),
  Nested,
]);

const Whole = v.strictObject({
  $schema: v.optional(v.string()),
  version: v.optional(about(v.literal(1), 'Of the language.')),
  name: v.optional(about(v.string(), 'A title.')),
  about: v.optional(v.string()),
  start: v.optional(about(v.string(), 'The date of t = 0, as YYYY-MM-DD.')),
  days: v.optional(
    about(v.pipe(v.number(), v.integer(), v.minValue(0)), 'How long a run is, unless it is told otherwise.'),
  ),
  strata: v.optional(
    about(
      named(v.union([v.array(Label), v.strictObject({ file: v.string(), column: v.optional(v.string()) })])),
      'Named lists, such as ages or towns. Each compartment has a value for every combination.',
    ),
  ),
  parameters: v.optional(
    about(
      named(v.union([v.number(), v.string(), v.array(v.number()), Parameter])),
      'Each is a number, a date, a list of daily probabilities, or a map with more.',
    ),
  ),
  compartments: v.optional(about(named(Formula), "Each one's first value, as a formula.")),
  define: v.optional(about(named(Formula), 'Named formulas, in any order.')),
  flows: v.optional(
    about(
      named(v.string()),
      '"A -> B at RATE" or "A -> at RATE" for each person in A, or "-> B at RATE" in people a day. "in 3 stages" after it makes the stay in A gamma-shaped.',
    ),
  ),
  moves: v.optional(
    about(named(v.string()), `"A, B at MATRIX": each person's rate from a row's stratum to a column's.`),
  ),
  pulses: v.optional(
    about(named(v.string()), '"A -> B of SHARE on DAY", or "-> B of PEOPLE on DAY". "every 365" after it repeats it.'),
  ),
  daily: v.optional(
    about(named(Formula), 'Formulas that are worked out once a day, and can use delayed and previous on each other.'),
  ),
  infections: v.optional(
    about(
      v.array(v.string()),
      'The flows that are new infections, for R0. Default: those with "infect" in their names.',
    ),
  ),
  scenarios: v.optional(about(named(named(Setting)), 'Each gives some parameters other values.')),
  observe: v.optional(about(named(v.string()), 'For a column of the data, its distribution.')),
});

export const MODEL: v.GenericSchema<Omit<Model, 'source'>> = Whole;
export const MODEL_KEYS = Object.keys(Whole.entries).filter((key) => key !== '$schema');
export const PARAMETER_KEYS = Object.keys(Parameter.entries);
