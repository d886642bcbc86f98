// What a model is, as plain data. These types are written out, as those that follow from its schema are too deep for a
// user's compiler.

/** A number or a date, lists of those in the order of `over`, or a map from each member of a stratum to its value. */
export type Values = number | string | Values[] | { [member: string]: Values };

export interface Parameter {
  value?: Values;
  /** The strata of a vector or matrix. */
  over?: string | string[];
  /** A table with the values, which `readModel` reads, and its column. With no file, it is a column of the data of a fit. */
  file?: string;
  column?: string;
  /** The value from each date, or time t, on. */
  changes?: Record<string, Values>;
  /** A covariate: its value on each date, or whole t, which holds until the next. */
  byDay?: Record<string, Values>;
  /** Scales the parameter so that the model has this R0. */
  forR0?: string | number;
  prior?: string;
  /** In a fit it takes a random step every so many days, from a first value that has the prior. */
  walk?: { sd: number | string; every?: number };
  lower?: number;
  upper?: number;
  about?: string;
}

/** Another value for a parameter. A map by member changes only the members that it names. */
export type Setting = Pick<Parameter, 'value' | 'changes' | 'byDay'> | Values;

/** A compartment model. The manual's page "Your own model" describes the language. */
export interface Model {
  $schema?: string;
  version?: 1;
  name?: string;
  about?: string;
  /** The date of t = 0. */
  start?: string;
  /** The length of a run. */
  days?: number;
  strata?: Record<string, (string | number)[] | { file: string; column?: string }>;
  parameters?: Record<string, number | string | number[] | Parameter>;
  /** Each one's first value, as a formula. */
  compartments?: Record<string, string | number>;
  define?: Record<string, string | number>;
  /** Such as `S -> I at beta * I / people`. */
  flows?: Record<string, string>;
  /** Such as `S, I at travel`. */
  moves?: Record<string, string>;
  /** Such as `S -> R of 0.3 on 20`. */
  pulses?: Record<string, string>;
  /** Formulas that are worked out once a day, and can look back on earlier days. */
  daily?: Record<string, string | number>;
  /** The flows that are new infections. Default: those with "infect" in their names. */
  infections?: string[];
  scenarios?: Record<string, Record<string, Setting>>;
  observe?: Record<string, string>;
  /** The text that it was read from, of which an error quotes the line. */
  source?: { name: string; text: string };
}
