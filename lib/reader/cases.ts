// A user's table as new cases, or as any other series.
import { dateOf, dateRange } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import type { Flag } from '../core/flags.js';
import type { Messages } from '../core/messages.js';
import { parse, settings } from '../core/options.js';
import type { Cases, PeriodSeries } from '../core/series.js';
import { builtInPopulation } from '../geography/populations.js';
import { nameKey } from '../geography/regions.js';
import { addTracks, differences, runningTotals, withHandovers, type Kind, type Values } from './counts.js';
import { coverageFlag } from './coverage.js';
import { kindFlag, meaningOf } from './kind.js';
import { newCasesOf, type Reading } from './new-cases.js';
import { Notes } from './notes.js';
import { naming } from './open.js';
import { READ_OPTIONS, type ReadOptions } from './options.js';
import { lengthOfPeriod, markPeriods } from './periods.js';
import type { RawRegion } from './raw-region.js';
import { revisionsIn } from './revisions.js';
import { readTable, unlessRefused, type RawTable } from './table.js';
import { repairedTotals } from './total-repairs.js';
import { ADMISSIONS } from './vocabulary.js';

export interface CaseFile extends Messages {
  regions: (Cases & {
    /** The running total on each day that has a report. */
    cumulative: Values;
    /** People ill on each day, if the file has them or has the recovered. */
    active?: Values;
  })[];
  /** What the counts are of, as a hub's column `target` names it. */
  target?: string;
}

/** Regions mostly share their dates, and so they share one list of them. */
function dateLists(): (start: number, length: number) => string[] {
  const lists = new Map<string, string[]>();
  return (start, length) => {
    const key = `${start} ${length}`;
    if (!lists.has(key)) lists.set(key, dateRange(dateOf(start), length));
    return lists.get(key) as string[];
  };
}

/** A further measure, which must not stop the file from being read. */
function other(raw: RawRegion, measure: number | undefined, kind: Kind): Values | undefined {
  return measure === undefined ? undefined : unlessRefused(() => addTracks(raw.tracks(measure), kind));
}

function activeOf({ raw, table: { others }, kind }: Reading, cumulative: Values): Values | undefined {
  const [active, recovered, deaths] = [
    other(raw, others.active, 'cumulative'),
    other(raw, others.recovered, kind),
    other(raw, others.deaths, kind),
  ];
  if (active || !recovered) return active && cumulative.map((_, day) => active[day] ?? null);
  const gone = [recovered, deaths ?? recovered.map(() => 0)].map((values) =>
    kind === 'daily' ? runningTotals(values) : values,
  );
  return cumulative.map((total, day) =>
    total === null || gone.some((own) => (own[day] ?? null) === null)
      ? null
      : total - (gone[0][day] as number) - (gone[1][day] as number),
  );
}

function importedOf({ raw, kind, window }: Reading, values: Values): Values | undefined {
  const own = raw.imported?.();
  if (!own) return undefined;
  const sum =
    kind === 'daily' || own.length === 0
      ? values.map((_, day) =>
          own.reduce((part, track) => part + (window?.isMean ? window.days : 1) * (track[day] || 0), 0),
        )
      : differences(repairedTotals(addTracks(withHandovers(own), kind), raw.start).totals).values;
  return values.map((count, day) => (count === null ? null : Math.max(0, Math.min(count, sum[day] ?? 0))));
}

function populationOf({ raw, options }: Reading, notes: Notes): number | undefined {
  const own = options.population ?? raw.population;
  const known = own ?? raw.usPopulation ?? (raw.isCountry ? builtInPopulation(raw.region) : undefined);
  if (known === undefined)
    notes.add(
      'With no population known (--population), a fit assumes that the susceptible never run short',
      raw.region,
    );
  else if (!own)
    notes.add(
      `The population is from our table of ${raw.usPopulation ? 'US states, for 2023' : 'countries, for 2018'} (--population)`,
      raw.region,
    );
  return known;
}

function datedByOf({ datedBy, valueKeys, regions }: RawTable): Cases['datedBy'] {
  const words = [valueKeys[0] ?? '', nameKey(regions[0].measure?.label ?? '')];
  return datedBy ?? (words.some((key) => ADMISSIONS.test(key)) ? 'admission' : undefined);
}

function coverageFlags({ raw, table }: Reading, values: Values): Flag[] {
  return table.coverage
    .flatMap(({ measure, name }) => coverageFlag(values, other(raw, measure, 'daily') ?? [], name, raw.start))
    .slice(0, 1);
}

/**
 * Reads the bytes of a case file. `name` is for messages. A file of levels is refused unless the caller `takesLevels`,
 * and then gives them as `active`, with no counts.
 */
export function parseCases(
  bytes: Uint8Array,
  name: string,
  given: ReadOptions = {},
  takesLevels = false,
): Promise<CaseFile> {
  return naming(name, async () => {
    const options = parse(settings(READ_OPTIONS), given, 'options');
    const notes = new Notes();
    const table = await readTable(bytes, options, true, notes);
    const tracks = table.regions.map((raw) => raw.tracks(0));
    const meaning = meaningOf(table, tracks, options, takesLevels, notes);
    const [datesFrom, revisionsOf, datedBy] = [dateLists(), revisionsIn(table, notes), datedByOf(table)];
    const fileName = String(name).replace(/^.*[\\/]/, '');
    const regions = table.regions.map((raw, k): CaseFile['regions'][0] => {
      const reading = { ...meaning, table, raw, options };
      if (meaning.isLevel) {
        const [active, none] = [addTracks(tracks[k], 'daily'), tracks[k][0].map(() => null)];
        const population = populationOf(reading, notes);
        return {
          region: raw.region,
          dates: datesFrom(raw.start, raw.length),
          values: none,
          cumulative: none,
          active,
          population,
        };
      }
      const beside = meaning.kind === 'daily' ? other(raw, table.others.cumulative, 'cumulative') : undefined;
      const { values, spans, earlier, opensWithTotal, flags } = newCasesOf(tracks[k], beside, reading, notes);
      const cumulative = runningTotals(values, earlier);
      if (meaning.rival) flags.push(...kindFlag(meaning, tracks[k], raw.start));
      flags.push(...coverageFlags(reading, values));
      const further = {
        spans: spans.some((span) => span > 1) && spans,
        earlier,
        opensWithTotal,
        active: activeOf(reading, cumulative),
        population: populationOf(reading, notes),
        code: raw.code,
        imported: importedOf(reading, values),
        datedBy,
        revisions: revisionsOf(reading, values),
        flags: flags.length > 0 && flags,
        labels: [...new Set([...table.valueWords, ...raw.labels, ...table.titles, fileName])].filter(Boolean),
      };
      tracks[k] = [];
      const dates = datesFrom(raw.start, values.length);
      return {
        region: raw.region,
        dates,
        values,
        cumulative,
        ...Object.fromEntries(Object.entries(further).filter(([, own]) => own)),
      };
    });
    if (
      regions.every(({ values, active }) =>
        (meaning.isLevel && active ? active : values).every((value) => value === null),
      )
    )
      throw new InputError('All its values are empty.');
    const { measure } = table.regions[0];
    return { regions, ...(measure?.key === 'target' && { target: measure.label }), ...notes.messages() };
  });
}

/** Reads the bytes of any other dated series, such as traffic or an index of measures. */
export function parseSeries(
  bytes: Uint8Array,
  name: string,
  given: ReadOptions = {},
): Promise<{ regions: PeriodSeries[] } & Messages> {
  return naming(name, async () => {
    const notes = new Notes();
    const table = await readTable(bytes, parse(settings(READ_OPTIONS), given, 'options'), false, notes);
    const datesFrom = dateLists();
    const regions = table.regions.map(({ region, start, tracks: read, marks }) => {
      const tracks = read(0);
      if (tracks.length > 1) notes.add('As these are not counts, that sum was divided by the number of rows', region);
      const values = tracks[0].map((_, day) => {
        const there = tracks.map((track) => track[day]).filter((value) => Number.isFinite(value)) as number[];
        return there.length > 0 ? there.reduce((sum, value) => sum + value) / there.length : null;
      });
      const stated = marks().spans;
      const spans = values.map((value, day) =>
        value === null ? 1 : (stated?.get(day) ?? lengthOfPeriod(table.period, start + day)),
      );
      if (!stated && !table.period) markPeriods(values, spans);
      const isByPeriod = spans.some((span) => span > 1);
      if (isByPeriod)
        notes.add('Each value is taken for that of the period which ends on its date (--period-dates)', region);
      return { region, dates: datesFrom(start, values.length), values, ...(isByPeriod && { spans }) };
    });
    return { regions, ...notes.messages() };
  });
}
