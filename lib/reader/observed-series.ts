// A region's rows as one series for each of a model's columns and each combination of members.
import { dateOf } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import type { WantedColumns } from '../core/observations.js';
import type { Column } from './columns.js';
import { splitIntoParts, type Group } from './groups.js';
import { CHOOSE, meansAll, memberOf, unknownMember, type Members } from './members.js';
import { quoted, type Notes } from './notes.js';
import { missingColumn, observedAs, type Observed } from './observed-columns.js';
import type { ObservedLayout } from './observed-layout.js';
import { rawRegionOf, type RawRegion } from './raw-region.js';
import { rowsOf, type Rows } from './rows.js';
import { regionContext } from './table.js';

export interface ObservedSeries extends Observed {
  raw: RawRegion;
}

/**
 * The rows with one column of values, and without the labels that the model keeps apart. Its numbers are read as any
 * measurement's are, with no codes among them, but its parts add up as counts do.
 */
export function asOneMeasure(rows: Rows, measure: number, without: number[], notes: Notes): Rows {
  const { header, layout, columns, timeline, options } = rows;
  const isKept = (_: unknown, k: number): boolean => !without.includes(layout.labels[k]);
  const own = {
    layout: { ...layout, labels: layout.labels.filter(isKept) },
    columns: { ...columns, labels: columns.labels.filter(isKept), values: columns.values.slice(measure, measure + 1) },
  };
  return { ...rowsOf({ header, timeline, options, ...own, forCases: false }, notes), forCases: true };
}

/** Even equal rows are refused, as a model's data may be two samples of one day. */
function refuseRepeats(
  { columns, layout, options, lineOf, dayAt }: Rows,
  own: number[],
  region: string,
  lacking?: string,
): void {
  if (options.repeats || layout.rows !== 'counts') return;
  const keys = [columns.date, columns.start ?? [], columns.report ?? [], columns.labels].flat();
  const firsts = new Map<string, number>();
  for (const row of own) {
    const key = keys.map(({ codes }) => codes.all[row]).join();
    const first = firsts.get(key);
    if (first !== undefined)
      throw new InputError(
        `Rows ${lineOf(first)} and ${lineOf(row)} both give ${quoted(region)} on ${dateOf(dayAt(row, 0))}. ` +
          (lacking ? `No column has their ${quoted(lacking)}. ` : '') +
          'Add --repeats sum if they count different people, or --repeats last if the later stands for both.',
      );
    firsts.set(key, row);
  }
}

/** Checks that a long table has each of the model's columns, and gives the function that splits a region. */
export function seriesReader(
  rows: Rows,
  { headed, measure, strata }: ObservedLayout,
  wanted: WantedColumns,
  range: number[],
  notes: Notes,
): (group: Group) => ObservedSeries[] {
  const { header, layout, columns, options, lineOf } = rows;
  const claimed = layout.claimed?.keys ?? [];
  const columnAt = (c: number): Column => columns.labels[layout.labels.indexOf(c)];
  const labels = measure === undefined ? [] : columnAt(measure).texts;
  const meanings = new Map(labels.map((label) => [label, observedAs(label, wanted)]));
  const lacking = wanted.columns.find((name) => ![...meanings.values()].some((own) => own?.name === name));
  if (measure !== undefined && lacking) throw missingColumn(lacking, labels, wanted, header.names[measure]);
  const views = (headed.length > 0 ? headed : [undefined]).map((observed, k) => {
    const view = asOneMeasure(rows, k, claimed, notes);
    return {
      observed,
      view,
      context: { ...regionContext(view, range), ...(options.absentDays === 'zero' && { range }) },
    };
  });

  /** Nothing for a case whose member is not known, which is no total. */
  function membersOf(row: number): Members | undefined {
    const members: Members = {};
    for (const { stratum, column } of strata) {
      const [label, name] = [columnAt(column).at(row), quoted(header.names[column])];
      const member = memberOf(stratum, label);
      if (member) members[stratum.name] = member;
      else if (!meansAll(label)) throw unknownMember(`Row ${lineOf(row)}, in ${name},`, label, [stratum], CHOOSE);
      else if (layout.rows === 'cases') return undefined;
    }
    return members;
  }

  return (group) => {
    const sets = new Map<string, Observed & { rows: number[] }>();
    for (const { rows: own } of splitIntoParts(group.rows, claimed.map(columnAt))) {
      const observed =
        measure === undefined ? { name: wanted.columns[0], members: {} } : meanings.get(columnAt(measure).at(own[0]));
      if (!observed) continue;
      const members = membersOf(own[0]);
      if (!members) {
        const doubt = 'Cases with no member of a stratum were left out';
        for (const row of own) notes.warn(doubt, 'Fill in those that are known', `row ${lineOf(row)}`);
        continue;
      }
      const set = { name: observed.name, members: { ...members, ...observed.members } };
      const key = JSON.stringify(set);
      sets.set(key, { ...set, rows: (sets.get(key)?.rows ?? []).concat(own).sort((a, b) => a - b) });
    }
    return [...sets.values()].flatMap(({ name, members, rows: own }) => {
      const given = { ...members, ...headed[0]?.members };
      const unsaid = wanted.strata.find((stratum) => !Object.hasOwn(given, stratum.name));
      refuseRepeats(views[0].view, own, group.region, layout.region === undefined ? unsaid?.name : undefined);
      return views.map(({ observed, view, context }) => ({
        name: observed?.name ?? name,
        members: { ...members, ...observed?.members },
        raw: rawRegionOf(view, { ...group, rows: own }, context, notes),
      }));
    });
  };
}
