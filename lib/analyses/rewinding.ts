// Series as they stood on an earlier date. One that came from a file is read again without its later rows, so that not even
// the reader's guesses and repairs know of them.
import { sum } from 'simple-statistics';
import { InputError } from '../core/errors.js';
import { knownOn } from '../core/known-on.js';
import { between, type Cases } from '../core/series.js';
import type { ReadOptions } from '../reader/options.js';

/** The regions to forecast, and those to learn from. */
export interface Regions {
  cases: Cases[];
  learnFrom: Cases[];
}

/** The same regions as they stood on an earlier date. */
export type Rewind = (date: string) => Regions | Promise<Regions>;

/** A file, with the options that it was read with. */
export interface Source {
  bytes: Uint8Array;
  options: ReadOptions;
  read(this: void, options: ReadOptions): Promise<{ regions: Cases[] }>;
}

/** By a series' list of values, which a copy with another name or population shares. */
const origins = new WeakMap<Cases['values'], { source: Source; region: string; checksum: number }>();

function checksumOf(values: ArrayLike<number | null>): number {
  let checksum = 0;
  for (let at = 0; at < values.length; at++) checksum = (31 * checksum + (values[at] ?? 0.5)) % 2 ** 45;
  return checksum;
}

export function rememberSource(regions: Cases[], source: Source): void {
  for (const { region, values } of regions) origins.set(values, { source, region, checksum: checksumOf(values) });
}

/** Counts that the user has changed since are no longer the file's. */
function originOf({ values }: Cases): { source: Source; region: string } | undefined {
  const origin = origins.get(values);
  return origin?.checksum === checksumOf(values) ? origin : undefined;
}

/** What a cache must know of the files behind some series. */
export function sourceKeys(list: Cases[]): unknown[] {
  const sources = list.map((cases) => originOf(cases)?.source);
  return [...new Set(sources)].map((own) => own && [checksumOf(own.bytes), own.options, sources.indexOf(own)]);
}

/** By region. A file that could not be read then has none. */
async function readAgain({ read, options }: Source, changes: ReadOptions): Promise<Map<string, Cases>> {
  try {
    return new Map((await read({ ...options, ...changes })).regions.map((own) => [own.region, own]));
  } catch (error) {
    if (error instanceof InputError) return new Map();
    throw error;
  }
}

/** Reads each file once for a date, however many regions ask. */
function readerAsOf(date: string): (cases: Cases) => Promise<Cases | undefined> {
  const readings = new Map<Uint8Array, Map<string, Map<string, Cases>>>();
  async function reading(source: Source, regions: ReadOptions['regions']): Promise<Map<string, Cases>> {
    const { bytes, options } = source;
    const changes = { asOf: options.asOf && options.asOf < date ? options.asOf : date, regions };
    const [key, own] = [JSON.stringify({ ...options, ...changes }), readings.get(bytes) ?? new Map<string, never>()];
    if (!own.has(key)) readings.set(bytes, own.set(key, await readAgain(source, changes)));
    return own.get(key) as Map<string, Cases>;
  }
  return async (cases) => {
    const origin = originOf(cases);
    if (!origin) return knownOn(cases, date);
    const { source, region } = origin;
    // A chosen region can be a part that the whole file adds to its country.
    const then =
      (await reading(source, undefined)).get(region) ?? (await reading(source, source.options.regions)).get(region);
    return then && { ...then, region: cases.region, population: cases.population };
  };
}

/** Whether an earlier reading has far more or fewer cases than the latest has on the same days, with no revision to explain it. */
function differsWidely(then: Cases | undefined, latest: Cases): boolean {
  if (!then || latest.revisions) return false;
  const same = between(latest, { from: then.dates[0], until: then.dates.at(-1) });
  const [one, other] = [then, same].map(({ values }) => Math.abs(sum(values.map(Number))) + 10);
  return Math.max(one / other, other / one) > 2;
}

/** A region that was not known on a date is left out. `warnings` fills as the dates are asked for. */
export function rewinding({ cases, learnFrom }: Regions): { rewind: Rewind; warnings: string[] } {
  const warnings: string[] = [];
  const rewind: Rewind = async (date) => {
    const [asItStood, known] = [readerAsOf(date), new Map<Cases, Cases | undefined>()];
    for (const own of new Set([...cases, ...learnFrom])) known.set(own, await asItStood(own));
    if (warnings.length === 0 && cases.some((own) => differsWidely(known.get(own), own)))
      warnings.push(
        `Without its rows after ${date}, the file is read as other counts, so the earlier forecasts are of those. Reading it as of that date shows why, and saying whether it has new cases or running totals may settle it.`,
      );
    const [own, all] = [cases, learnFrom].map((list) => list.flatMap((series) => known.get(series) ?? []));
    return { cases: own, learnFrom: all };
  };
  return { rewind, warnings };
}
