// The data that a model is fitted to.

/**
 * A row has a `date`, or a whole number `t`, and a number for any of the columns. One that is null or missing is not observed. A
 * row of one member of a stratum has that member under the stratum's name. `periodDays` is the number of days that its counts
 * cover, its own being the last. Without it they cover the days since the row before.
 */
export type ObservedRow = Record<string, string | number | null | undefined>;

export interface Observations {
  region: string;
  rows: ObservedRow[];
}

/** What a model asks of a file. */
export interface WantedColumns {
  columns: string[];
  strata: { name: string; members: string[] }[];
}
