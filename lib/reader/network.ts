// A user's table as flows between regions.
import { InputError } from '../core/errors.js';
import type { Messages } from '../core/messages.js';
import { parse, settings } from '../core/options.js';
import { nameKey } from '../geography/regions.js';
import type { Edge } from '../models/graph.js';
import type { Period } from '../models/routes.js';
import { Column, rowFilter } from './columns.js';
import { shapeOf, type Shape } from './network-shape.js';
import { Notes, quoted } from './notes.js';
import { isNumber, readNumbers } from './numbers.js';
import { naming, openSheet } from './open.js';
import { NETWORK_HINTS, type NetworkReadOptions } from './options.js';
import { otherSpellings, placesOf, type Place } from './places.js';
import { firstRows } from './sheet.js';
import { TOTAL } from './vocabulary.js';

const MAX_EDGES = 5_000_000;
/** Such as EU28, EU27_2020 and EA19. */
const EUROSTAT_TOTAL = /^E[UA][12]\d(_\d{4})?$/;

const PERIODS: [Period, RegExp][] = [
  ['day', /daily|(per|\ba|\/) ?day/i],
  ['week', /weekly|(per|\ba|\/) ?week(?! ?(day|end))/i],
  ['month', /monthly|(per|\ba|\/) ?month/i],
  ['year', /yearly|annual|(per|\ba|\/) ?(year|annum)/i],
];

export interface NetworkFile extends Messages {
  regions: string[];
  flows: Edge[];
  /** The period in which the flows were counted, if their header says so. */
  per?: Period;
}

/** Refuses a route whose rows differ in a label, as they may count the same travellers in several ways. */
function routeChecker({ names, labels }: Shape): (from: string, to: string, cells: string[], line: number) => void {
  const firsts = new Map<string, { own: string[]; line: number }>();
  return (from, to, cells, line) => {
    const own = labels.map((c) => cells[c] ?? '');
    const first = firsts.get(`${from}\n${to}`) ?? { own, line };
    firsts.set(`${from}\n${to}`, first);
    const k = own.findIndex((label, at) => label !== first.own[at]);
    if (k < 0) return;
    const column = names[labels[k]];
    throw new InputError(
      `Rows ${first.line} and ${line} both go from ${quoted(from)} to ${quoted(to)}, with ${quoted(first.own[k])} and ${quoted(own[k])} in ${quoted(column)}. ` +
        `Choose one with --where ${quoted(`${column}=${first.own[k]}`)}, or add them up with --repeats sum.`,
    );
  };
}

/** The place that each spelling among the `ends` of routes means. Two that a route joins are two, however alike. */
function namesOf(ends: Column, guessedEncoding: boolean | undefined, notes: Notes): string[] {
  const places = placesOf(ends.texts, Infinity, guessedEncoding);
  const keys = places.map(({ region }) => nameKey(region));
  const joined = new Set<Place>();
  for (let end = 0; end < ends.codes.length; end += 2) {
    const [from, to] = ends.codes.all.subarray(end, end + 2);
    if (keys[from] === keys[to] && places[from] !== places[to]) joined.add(places[from]).add(places[to]);
  }
  const same = otherSpellings([...new Set(places)], (first, other) => joined.has(first) && joined.has(other), notes);
  return places.map((place) => (same.get(place) ?? place).region);
}

/** Reads the bytes of a travel network: a list of edges, or a matrix with names along both sides. */
export function parseNetwork(bytes: Uint8Array, name: string, given: NetworkReadOptions = {}): Promise<NetworkFile> {
  return naming(name, async () => {
    const options = parse(settings(NETWORK_HINTS), given, 'options');
    const notes = new Notes();
    const sheet = await openSheet(bytes, options, (candidate) => Boolean(shapeOf(candidate, options)), notes);
    const shape = shapeOf(sheet, options);
    if (!shape)
      throw new InputError(
        'It is neither a list of edges, with the columns from, to and weight, nor a matrix with the same names along both sides.',
      );
    notes.add(`Read ${sheet.format}: ${shape.kind}`);
    const [ends, weights] = [new Column(), new Column()];
    const lines: number[] = [];
    const head = firstRows(sheet, 60)
      .find(({ line }) => line === shape.lastLine)
      ?.cells.join();
    const filter = rowFilter({ names: shape.names, keys: shape.names.map(nameKey) }, options.where ?? []);
    const checkRoute = shape.labels.length > 0 && !options.repeats ? routeChecker(shape) : undefined;
    sheet.scan((cells, line) => {
      if (line <= shape.lastLine) return;
      if (cells.join() === head || (cells.filter(Boolean).length === 1 && cells[0].length > 0))
        return notes.add('Left out rows that hold no data', `row ${line}`);
      if (cells.slice(shape.names.length).some(Boolean))
        throw new InputError(`Row ${line} has more cells than the header. Is there a comma inside a number or a name?`);
      if (!filter.keeps(cells)) return;
      shape.read(cells, (from, to, weight) => {
        // A row of totals may have its label in any column.
        if (
          (from || to ? [from, to] : cells).some(
            (end) => (end.length > 1 && TOTAL.test(nameKey(end))) || EUROSTAT_TOTAL.test(end),
          )
        )
          return notes.add('Totals were left out');
        if (!from && !isNumber(weight)) return notes.add('Left out rows that hold no data', `row ${line}`);
        if (!from || !to) throw new InputError(`Row ${line} lacks the name of a region.`);
        if (lines.push(line) > MAX_EDGES)
          throw new InputError(`It has more than ${MAX_EDGES / 1e6} million edges, which is the limit.`);
        checkRoute?.(from, to, cells, line);
        ends.add(from);
        ends.add(to);
        weights.add(weight);
      });
    });
    if (lines.length === 0) filter.complain();
    const places = namesOf(ends, sheet.guessedEncoding, notes);
    const values = readNumbers(
      weights.texts,
      { decimal: options.decimal, counts: false, place: (code) => `Row ${lines[weights.firstRowOf(code)]}` },
      notes,
    );
    const seen = new Set<number>();
    const routeOf = (k: number): string => `${places[ends.codes.all[2 * k]]}\n${places[ends.codes.all[2 * k + 1]]}`;
    const lastOf = options.repeats === 'last' && new Map(lines.map((_, k) => [routeOf(k), k]));
    const flows = lines.flatMap((line, k): Edge[] => {
      if (lastOf && lastOf.get(routeOf(k)) !== k)
        return (notes.add('Of the rows of one route, all but the last were left out', `row ${line}`), []);
      const [a, b, code] = [ends.codes.all[2 * k], ends.codes.all[2 * k + 1], weights.codes.all[k]];
      const [from, to, weight] = [places[a], places[b], values[code]];
      if (weight < 0) throw new InputError(`Row ${line}: the weight ${weight} is negative.`);
      if (Number.isNaN(weight) && from !== to) notes.add('A flow with no weight was left out', `row ${line}`);
      if (weight > 0 && from === to) notes.add('Flows within a region were left out');
      if (!weight || from === to) return [];
      const key = (code * places.length + a) * places.length + b;
      if (seen.has(key) && options.repeats !== 'sum')
        return (notes.add('Exact duplicates were counted once (--repeats)', `row ${line}`), []);
      seen.add(key);
      return [{ from, to, weight }];
    });
    const [per] = PERIODS.find(([, words]) => words.test(shape.weightName?.replaceAll('_', ' ') ?? '')) ?? [];
    return { regions: [...new Set(places)].sort(), flows, ...(per && { per }), ...notes.messages() };
  });
}
