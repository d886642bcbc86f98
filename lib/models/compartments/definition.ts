// What a model is, as plain data. The type, the check and the JSON Schema for editors all come from here.
import * as v from 'valibot';

const about = <S extends v.GenericSchema>(
  schema: S,
  text: string,
): v.SchemaWithPipe<readonly [S, v.DescriptionAction<v.InferOutput<S>, string>]> => v.pipe(schema, v.description(text));
const named = <S extends v.GenericSchema>(schema: S): v.RecordSchema<v.StringSchema<undefined>, S, undefined> =>
  v.record(v.string(), schema);

const Label = v.union([v.string(), v.number()]);
const Formula = v.union([v.string(), v.number()]);

/** A number or a date, lists of those in the order of `over`, or a map from each member of a stratum to its value. */
export type Values = number | string | Values[] | { [member: string]: Values };
const Values: v.GenericSchema<Values> = v.lazy(() =>
  v.union([v.number(), v.string(), v.array(Values), v.record(v.string(), Values)]),
);

const Changes = about(named(Values), 'The value from each of these dates, or times t, on.');

const Parameter = v.strictObject({
  value: v.optional(
    about(
      Values,
      'A number or a date. With "over", lists in that order, or a map by member, in which those left out are 0.',
    ),
  ),
  over: v.optional(about(v.union([v.string(), v.array(v.string())]), 'The strata of a vector or matrix.')),
  file: v.optional(about(v.string(), "A table with the values, in the model's folder or below it.")),
  column: v.optional(about(v.string(), "The file's column that has the values.")),
  changes: v.optional(Changes),
  forR0: v.optional(about(Formula, 'Scales the parameter so that the model has this R0.')),
  prior: v.optional(about(v.string(), 'Such as "lognormal(1, 0.4)". Without a value, a simulation takes its median.')),
  lower: v.optional(v.number()),
  upper: v.optional(v.number()),
  about: v.optional(v.string()),
});
export type Parameter = v.InferInput<typeof Parameter>;

const Setting = v.union([v.strictObject({ value: v.optional(Values), changes: v.optional(Changes) }), Values]);
/** Another value for a parameter. A map by member changes only the members that it names. */
export type Setting = v.InferInput<typeof Setting>;

export const MODEL = v.strictObject({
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
  compartments: about(named(Formula), "Each one's first value, as a formula."),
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
  infections: v.optional(
    about(
      v.array(v.string()),
      'The flows that are new infections, for R0. Default: those with "infect" in their names.',
    ),
  ),
  scenarios: v.optional(about(named(named(Setting)), 'Each gives some parameters other values.')),
  observe: v.optional(about(named(v.string()), 'For a column of the data, its distribution.')),
});

/**
 * A compartment model. docs/models.md describes the language.
 * @example const sir: Model = { compartments: { S: 999, I: 1, R: 0 }, flows: { infection: 'S -> I at 0.5 * I / 1000', recovery: 'I -> R at 0.2' } };
 */
export type Model = v.InferInput<typeof MODEL> & {
  /** The text that it was read from, of which an error quotes the line. */
  source?: { name: string; text: string };
};
