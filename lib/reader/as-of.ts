// A table as it stood on a date. Rows are dropped before anything is guessed from them.
import { dateOf, dayNumber } from '../core/calendar.js';
import { InputError } from '../core/errors.js';
import { Column, dateText } from './columns.js';
import { withRowsOf, type Header } from './header.js';
import { imputedDays } from './imputed-dates.js';
import { Notes, quoted } from './notes.js';
import type { Sheet } from './sheet.js';
import { readTimeline, reportedOn, type TimeContext } from './timeline.js';

export type Table = { sheet: Sheet; header: Header };

function nothingBy(asOf: string, first: number): InputError {
  return new InputError(`--as-of: nothing in it was known on ${asOf}. It begins on ${dateOf(first)}.`);
}

function withoutLaterColumns({ sheet, header }: Table, asOf: string, context: TimeContext): Table {
  const texts = header.dateColumns.map((c) => header.names[c]);
  const { date } = readTimeline({ date: texts, start: [], report: [] }, context, new Notes());
  const late = new Set(header.dateColumns.filter((_, k) => date[k] > dayNumber(asOf)));
  if (late.size === date.length) throw nothingBy(asOf, Math.min(...date));
  const blanked = (cells: string[]): string[] => cells.map((cell, c) => (late.has(c) ? '' : cell));
  const earlier: Sheet = { ...sheet, scan: (visit) => sheet.scan((cells, line) => visit(blanked(cells), line)) };
  const [names, keys] = [blanked(header.names), blanked(header.keys)];
  const dateColumns = header.dateColumns.filter((c) => !late.has(c));
  return { sheet: earlier, header: withRowsOf({ ...header, names, keys, dateColumns }, earlier) };
}

function withoutLaterRows({ sheet, header }: Table, asOf: string, context: TimeContext, notes: Notes): Table {
  const { dating, values } = context;
  const wide = header.dateColumns.length > 0;
  const [dates, starts, reports, lines] = [new Column(), new Column(), new Column(), [] as number[]];
  sheet.scan((cells, line) => {
    if (line <= header.lastLine) return;
    lines.push(line);
    dates.add(wide ? header.names[header.dateColumns[0]] : dateText(cells, dating));
    if (dating.start !== undefined) starts.add(cells[dating.start]);
    reports.add(cells[dating.report ?? -1]);
  });
  const { date, report } = readTimeline(
    { date: dates.texts, start: starts.texts, report: reports.texts },
    context,
    new Notes(),
  );
  const [last, published] = [dayNumber(asOf), new Set(report.filter((day) => !Number.isNaN(day)))];
  const onlyLater = dating.snapshots && published.size < 2 && ![...published].some((day) => day <= last);
  if (onlyLater)
    notes.warn(
      `${quoted(header.names[dating.report as number])} dates no snapshot before ${asOf}, so these counts hold later revisions`,
      'For the counts as they stood then, use a file of that day',
    );
  const days = Float64Array.from(lines, (_, row) => date[dates.codes.all[row]]);
  const given = Float64Array.from(lines, (_, row) => report[reports.codes.all[row]]);
  // A case with no date of report was not known at once, any more than the others were.
  const seconds = values === 'cases' && given.some(Number.isNaN) ? imputedDays(given, days) : given;
  const knownOn = lines.map((_, row) => {
    const [day, second] = [days[row], seconds[row]];
    const known = onlyLater ? NaN : values === 'cases' && !Number.isNaN(day) ? reportedOn(day, second) : second;
    return Number.isNaN(day) || known > day ? known : day;
  });
  if (!knownOn.some((day) => day <= last) && knownOn.some((day) => day > last))
    throw nothingBy(
      asOf,
      knownOn.reduce((a, b) => (b < a ? b : a), Infinity),
    );
  const earlier: Sheet = {
    ...sheet,
    scan(visit) {
      let row = 0;
      sheet.scan((cells, line) => (line > header.lastLine && knownOn[row++] > last ? false : visit(cells, line)));
    },
  };
  return { sheet: earlier, header: withRowsOf(header, earlier) };
}

export function tableAsOf(table: Table, asOf: string, context: TimeContext, notes: Notes): Table {
  notes.add(`Only what was known on ${asOf} was read (--as-of)`);
  if (table.header.dateColumns.length === 0) return withoutLaterRows(table, asOf, context, notes);
  const known = context.dating.report === undefined ? table : withoutLaterRows(table, asOf, context, notes);
  return withoutLaterColumns(known, asOf, context);
}
