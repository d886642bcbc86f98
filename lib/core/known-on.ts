// A series of cases as it stood on an earlier date.
import { dayNumber } from './calendar.js';
import { flagsBetween } from './flags.js';
import { between, type Cases, type Revisions, type Series } from './series.js';

function countsOn({ dates, values }: Cases, { source, changes }: Revisions, date: string): Series['values'] {
  const dayOf = new Map(dates.map((own, day) => [own, day]));
  // A case with no second date has no entry, and counts as known at once.
  const counts = source === 'line-list' ? [...values] : values.map(() => null);
  for (const { date: own, reported, change } of changes) {
    const day = dayOf.get(own);
    if (day === undefined) continue;
    if (source === 'snapshots' && reported <= date) counts[day] = (counts[day] ?? 0) + change;
    if (source === 'line-list' && reported > date && counts[day] !== null) counts[day] -= change;
  }
  return counts;
}

/**
 * The series as it stood on a date: with `revisions`, the counts that were published by then, and otherwise the days
 * up to it. It ends with the last count or case that was known, and has no days if there was none. As revisions do not
 * tell imported cases apart, those are cut down in proportion.
 * @example knownOn(cases, '2020-03-16').dates.at(-1) // '2020-03-16'
 */
export function knownOn<T extends Cases>(cases: T, date: string): T {
  dayNumber(date);
  const { revisions, imported } = cases;
  if (!revisions || revisions.asOf.every((own) => own <= date)) return between(cases, { until: date });
  const values = countsOn(cases, revisions, date);
  let total = cases.earlier ?? 0;
  const known = {
    ...cases,
    values,
    revisions: {
      ...revisions,
      asOf: revisions.asOf.filter((own) => own <= date),
      changes: revisions.changes.filter(({ reported }) => reported <= date),
    },
    ...('cumulative' in cases && { cumulative: values.map((count) => (count === null ? null : (total += count))) }),
    ...(imported && {
      imported: values.map((count, day) =>
        count === null ? null : Math.round(((imported[day] ?? 0) * count) / (cases.values[day] || 1)),
      ),
    }),
  };
  const last = cases.dates.findLast(
    (own, day) => own <= date && (revisions.source === 'line-list' ? values[day] : values[day] !== null),
  );
  // A flag may be about the days that had no count yet.
  const flags = cases.flags && { flags: flagsBetween(cases.flags, { until: date }) };
  return { ...between(known, { until: last ?? '0001-01-01' }), ...flags };
}
