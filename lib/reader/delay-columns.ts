// A reporting triangle with a column for each delay, turned into the snapshots that it stands for.
import { dateOf } from '../core/calendar.js';
import { nameKey } from '../geography/regions.js';
import { Column, dateText } from './columns.js';
import { gapsOf } from './dates.js';
import { withRowsOf, type Header } from './header.js';
import { Notes, quoted } from './notes.js';
import { isMissing, readNumbers } from './numbers.js';
import type { Sheet } from './sheet.js';
import { readTimeline, type TimeContext } from './timeline.js';
import { DELAY } from './vocabulary.js';

type Table = { sheet: Sheet; header: Header };

/** The most columns whose headers differ only in a number that counts up from 1 or less, in that order. */
function numberedColumns(names: string[]): number[] {
  const families = new Map<string, { column: number; number: number }[]>();
  names.forEach((name, column) => {
    const [, before, digits] = (name.length < 40 && /^(\D*?)((?:(?<![^_ ])-)?\d{1,3})\D*$/.exec(name)) || [];
    if (digits === undefined) return;
    // The last may be for all longer delays, as in ">4".
    const own = { column, number: Number(digits) + (/[>+]/.test(name) ? 0.5 : 0) };
    if (!families.get(nameKey(before))?.push(own)) families.set(nameKey(before), [own]);
  });
  const runs = [...families.values()]
    .map((family) => family.sort((a, b) => a.number - b.number))
    .filter((run) => run.length >= 3 && run[0].number <= 1)
    .filter((run) => run.slice(1).every(({ number }, k) => number > run[k].number && number < run[k].number + 2));
  return runs.reduce((a, b) => (b.length > a.length ? b : a), []).map(({ column }) => column);
}

/** The table with a row for each date and delay, if it has a column for each delay. */
export function withDelaysAsSnapshots({ sheet, header }: Table, context: TimeContext, notes: Notes): Table | undefined {
  const { dating, options } = context;
  const delays = options.valueColumn || options.regionsInColumns ? [] : numberedColumns(header.names);
  if (delays.length === 0 || dating.date.length === 0 || dating.report !== undefined) return undefined;
  const [dates, texts, lines] = [new Column(), new Column(), [] as number[]];
  sheet.scan((cells, line) => {
    if (line <= header.lastLine) return;
    lines.push(line);
    dates.add(dateText(cells, dating));
    for (const c of delays) texts.add(cells[c]);
  });
  const { date } = readTimeline({ date: dates.texts, start: [], report: [] }, context, new Notes());
  const dated = date.filter((day) => !Number.isNaN(day));
  const step = gapsOf(dated).reduce((a, b) => Math.min(a, b), Infinity);
  const last = dated.reduce((a, b) => Math.max(a, b), -Infinity);
  const dayOf = (row: number, k: number): number => date[dates.codes.all[row]] + step * k;
  const textOf = (row: number, k: number): string => texts.at(row * delays.length + k);
  const cells = lines.flatMap((_, row) => (Number.isNaN(dayOf(row, 0)) ? [] : delays.map((_, k) => [row, k])));
  const isBlank = ([row, k]: number[]): boolean => isMissing(textOf(row, k)) || textOf(row, k) === '0';
  const [future, past] = [true, false].map((late) => cells.filter(([row, k]) => dayOf(row, k) > last === late));
  const isStepped = future.length >= 3 && future.every(isBlank) && past.filter(isBlank).length < past.length / 2;
  if (step > 7 || !(isStepped || DELAY.test(header.keys[delays[1]]))) return undefined;

  const place = (code: number): string => `Row ${lines[Math.floor(texts.firstRowOf(code) / delays.length)]}`;
  const used = new Set(cells.map(([row, k]) => textOf(row, k)));
  const numbers = readNumbers(
    texts.texts.map((text) => (used.has(text) ? text : '')),
    { decimal: options.decimal, counts: true, place },
    notes,
  );
  const countOf = (row: number, k: number): number => numbers[texts.codes.all[row * delays.length + k]];
  const changes = past.flatMap(([row, k]) => (k > 0 && countOf(row, k) - countOf(row, k - 1)) || []);
  // Reports dwindle with the delay, so columns that hardly ever fall are each a total so far.
  const areTotals = changes.filter((change) => change < 0).length < 0.15 * changes.length;
  const [from, to] = [delays[0], delays[delays.length - 1]];
  notes.add(
    `${quoted(header.names[from])} to ${quoted(header.names[to])} are a reporting triangle, with ${areTotals ? 'the count as it stood after' : 'the cases that came in with'} each delay. They became the columns "as of" and "new cases"`,
  );
  const hole = areTotals ? undefined : past.find(([row, k]) => Number.isNaN(countOf(row, k)));
  if (hole)
    notes.warn(
      `Empty cells of the triangle were taken for no cases, the first in row ${lines[hole[0]]}`,
      'Fill them in, unless a later column has their cases',
    );
  const isDelay = new Set(delays);
  const replaced = (own: string[], ...more: string[]): string[] => [
    ...header.names.flatMap((_, c) => (isDelay.has(c) ? [] : (own[c] ?? ''))),
    ...more,
  ];
  const melted: Sheet = {
    format: sheet.format,
    guessedEncoding: sheet.guessedEncoding,
    scan(visit) {
      let row = -1;
      sheet.scan((own, line) => {
        if (line <= header.lastLine) return visit(own, line);
        if (Number.isNaN(dayOf(++row, 0))) return visit(replaced(own, '', ''), line);
        let total = 0;
        return delays.some((_, k) => {
          const count = countOf(row, k);
          if (Number.isNaN(count) || (count === 0 && dayOf(row, k) > last && isStepped)) return false;
          total = areTotals ? count : total + count;
          return visit(replaced(own, dateOf(dayOf(row, k)), String(total)), line);
        });
      });
    },
  };
  const names = replaced(header.names, 'as of', 'new cases');
  return { sheet: melted, header: withRowsOf({ ...header, names, keys: names.map(nameKey) }, melted) };
}
